// What must hold on drivers and GPUs that are not llvmpipe.

#include <gtest/gtest-spi.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "assets/generated/textures.hpp"
#include "assets/models/model.hpp"
#include "codecs/core/bytes.hpp"
#include "renderer/fill_rate.hpp"
#include "renderer/textures/upload.hpp"
#include "tests/renderer/gpu.hpp"
#include "tests/support/errors.hpp"

namespace wavetex::testing {
namespace {

/// Puts a function in the place of one of OpenGL's while it lives.
template <class Pointer>
class Replaced {
 public:
  Replaced(Pointer& slot, std::type_identity_t<Pointer> replacement)
      : slot_(slot), real_(std::exchange(slot, replacement)) {}
  Replaced(const Replaced&) = delete;
  Replaced& operator=(const Replaced&) = delete;
  ~Replaced() { slot_ = real_; }

 private:
  Pointer& slot_;
  Pointer real_;
};

/// A row of squares, each with a picture of its own.
Subject row_of_materials(int count) {
  Subject subject;
  Model model{.uvs = {{0, 0}, {1, 0}, {0, 1}}};
  for (int i = 0; i < count; ++i) {
    model.positions.insert(model.positions.end(), {{i, 0, 0}, {i + 1, 0, 0}, {i, 1, 0}});
    model.parts.push_back({i, {{3 * i, 0, -1}, {3 * i + 1, 1, -1}, {3 * i + 2, 2, -1}}});
    subject.materials.emplace_back()[Input::base_colour] = {i};
    subject.images.push_back(subject_of("", assets::marble({64, 64}, i)).images[0]);
  }
  subject.model = std::make_shared<Model>(std::move(model));
  return subject;
}

TEST(Drivers, AreKnownByName) {
  const auto traits = [](const char* renderer, const char* version) {
    const gl::DriverTraits found = gl::traits_of(renderer, version);
    return std::array{found.software, found.emulates_astc, found.hides_overdraw};
  };
  constexpr const char* mesa = "4.6 (Core Profile) Mesa 25.0.7";
  EXPECT_EQ(traits("zink (llvmpipe (LLVM 15.0.6, 256 bits))", mesa), (std::array{true, true, false}));
  EXPECT_EQ(traits("AMD Radeon RX 6800 (navi21, LLVM 15.0.6)", mesa), (std::array{false, true, false}));
  EXPECT_EQ(traits("Mesa Intel(R) Arc(tm) A770 Graphics (DG2)", mesa), (std::array{false, true, false}));
  EXPECT_EQ(traits("Mesa Intel(R) UHD Graphics 620 (KBL GT2)", mesa), (std::array{false, false, false}));
  EXPECT_EQ(traits("Apple M1 (G13G B1)", mesa), (std::array{false, false, true}));
  EXPECT_EQ(traits("NVIDIA GeForce RTX 3060/PCIe/SSE2", "4.5.0 NVIDIA 550.54"),
            (std::array{false, false, false}));
}

TEST(Drivers, AreToldWhichGpuAWindowShouldUse) {
  const Scratch system;
  system.write("devices/0000:03:00.0/vendor", "");
  system.write("drm/card1/uevent", "");
  std::filesystem::create_directory_symlink(system / "devices/0000:03:00.0", system / "drm/card1/device");
  const auto variables = [&](const gl::Adapter& adapter) {
    std::string text;
    for (const gl::Variable& variable : gl::variables_for_window(adapter, system / "drm"))
      text += variable.name + "=" + variable.value + " ";
    return text;
  };
  EXPECT_THAT(variables({"Radeon RX 6800", "AMD", "/dev/dri/card1"}),
              ::testing::HasSubstr("DRI_PRIME=pci-0000_03_00_0 "));
  EXPECT_THAT(variables({"GeForce", "NVIDIA Corporation"}),
              ::testing::HasSubstr("__NV_PRIME_RENDER_OFFLOAD=1 "));
  EXPECT_THAT(variables({"llvmpipe", "Mesa"}), ::testing::HasSubstr("LIBGL_ALWAYS_SOFTWARE=1 "));
}

TEST_F(Gpu, AnOpenGlErrorFailsATest) {
  EXPECT_NONFATAL_FAILURE(glEnable(GL_RED), "debug output");
  EXPECT_TRUE(is_refused([] { gl::check_errors("testing"); }, device.name()));
}

TEST_F(Gpu, TheMeterKeepsACardBusyThatIsAThousandTimesAsFastAsThisOne) {
  // The card shades 300 gigapixels a second, and each call to draw costs the CPU 20 microseconds.
  constexpr double card_rate = 300e9;
  constexpr double seconds_per_call = 20e-6;
  static int calls = 0;
  static double instances = 0;
  const Subject subject = subject_of("", mixed_picture({16, 16}));
  const Samplers samplers{upload(device, encode(subject.images[0]->image, Spec()), {})};
  const Replaced draws(glad_glDrawArraysInstanced, [](GLenum, GLint, GLsizei, GLsizei count) {
    ++calls;
    instances = count;
  });
  const Replaced flushes(glad_glFlush, [] { ++calls; });
  for (const char* scene : {"flat", "tunnel", "model"}) {
    FillRateMeter meter(
        device, scene, subject, FillRateMeter::standard_frame, [&](const std::function<void()>& work) {
          calls = 0;
          work();
          return calls * seconds_per_call +
                 instances * static_cast<double>(FillRateMeter::standard_frame.area()) / card_rate;
        });
    EXPECT_NEAR(meter.measure(samplers) * 1e6 / card_rate, 1, 0.03) << scene;
    EXPECT_LE(calls, 3) << scene;
  }
}

TEST_F(Gpu, EveryPassOfATimedFrameIsShaded) {
  const Subject subject = subject_of("", mixed_picture({16, 16}));
  const Samplers samplers{upload(device, encode(subject.images[0]->image, Spec()), {})};
  const gl::RenderTarget target({64, 64});
  const gl::Object query(gl::ObjectKind::query, GL_SAMPLES_PASSED);
  for (const char* name : {"flat", "tunnel", "model"}) {
    const auto fragments = [&](int passes) {
      glBeginQuery(GL_SAMPLES_PASSED, query.id());
      make_scene(name, device, subject)->draw_passes(samplers, {}, target, passes);
      glEndQuery(GL_SAMPLES_PASSED);
      GLuint count = 0;
      glGetQueryObjectuiv(query.id(), GL_QUERY_RESULT, &count);
      return static_cast<double>(count);
    };
    // Only the first pass shades what is hidden.
    EXPECT_NEAR(fragments(5) / fragments(1), 5, name == std::string("model") ? 1.5 : 0.2) << name;
  }
}

TEST(Timings, GiveARateAndARatioThatAgreeAndMarkAnUnsteadyOne) {
  Timings bc1;
  Timings steady;
  Timings shaken;
  for (const double load : {1.0, 1.01, 0.99, 1.0, 1.02}) {
    bc1.add(400 * load, 400 * load);
    steady.add(100 * load, 400 * load);
  }
  for (const double load : {0.3, 0.5, 0.7, 0.9, 1.0}) shaken.add(100 * load, 400 * load);
  for (const FillRate& rate : {steady.figures(bc1), shaken.figures(bc1)}) {
    EXPECT_DOUBLE_EQ(rate.ratio_to_bc1.value_or(0), 0.25);
    EXPECT_DOUBLE_EQ(rate.megapixels_per_second, 100);
  }
  EXPECT_NEAR(steady.figures(bc1).spread, 0.01, 1e-9);
  EXPECT_TRUE(steady.figures(bc1).is_steady());
  EXPECT_FALSE(shaken.figures(bc1).is_steady());
}

TEST_F(Gpu, ManyMaterialsShareAFewProgramsAndCompileNothingAgain) {
  static int links = 0;
  static const auto real_link = glad_glLinkProgram;
  const Replaced counted(glad_glLinkProgram, [](GLuint program) {
    ++links;
    real_link(program);
  });
  const Subject subject = row_of_materials(40);
  const gl::RenderTarget target({8, 8});
  for (const char* spec : {"adaptive", "wavelet:filter=haar,chroma-levels=1", "lossless", "pvrtc"}) {
    Samplers samplers;
    for (const auto& source : subject.images)
      samplers.push_back(upload(device, encode(source->image, Spec(spec)), {Filtering::nearest}));
    const auto scene = make_scene("model", device, subject);
    links = 0;
    scene->draw(samplers, {}, target);
    // `wavelet` needs one for each set of bands that the rate allocation keeps.
    EXPECT_TRUE(links >= 1 && links <= 10) << spec << ": " << links;
    links = 0;
    scene->draw(samplers, {}, target);
    EXPECT_EQ(links, 0) << spec;
  }
}

TEST_F(Gpu, AProgramIsKeptWhileItsUserLivesHoweverManyThereAre) {
  const auto user = std::make_shared<int>();
  int compiled = 0;
  for (std::size_t i = 0; i < 200; ++i) {
    (void)device.program(
        {"test", {i % 100}},
        [&] {
          ++compiled;
          return gl::ProgramSource{.compute = "layout(local_size_x = 1) in; void main() {}"};
        },
        user);
  }
  EXPECT_EQ(compiled, 100);
}

TEST_F(Gpu, LongComputeWorkIsSentInPiecesThatCoverItOnce) {
  const gl::Program program({.compute = shader_source("common/dispatch.glsl") + R"(
      layout(local_size_x = 2, local_size_y = 2) in;
      layout(std430, binding = 0) buffer Visits { uint visits[]; };
      void main() { atomicAdd(visits[INVOCATION.x + 10 * (INVOCATION.y + 6 * INVOCATION.z)], 1u); })"});
  static int flushes = 0;
  const Replaced counted(glad_glFlush, [] { ++flushes; });
  const std::vector<std::uint32_t> once(std::size_t{10} * 6 * 3, 1);
  for (const int most_at_once : {8, 40, 120}) {
    const gl::Buffer visits(Bytes(bytes_of(once).size()));
    visits.bind_storage(0);
    flushes = 0;
    program.dispatch({10, 6}, most_at_once, 3);
    EXPECT_TRUE(std::ranges::equal(visits.read(0, visits.size()), bytes_of(once))) << most_at_once;
    EXPECT_GE(flushes + 1, std::ssize(once) / most_at_once);
  }
}

}  // namespace
}  // namespace wavetex::testing
