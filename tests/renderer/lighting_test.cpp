// Lit materials, against values that follow from glTF's model.

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <memory>
#include <numbers>
#include <utility>
#include <vector>

#include "assets/generated/textures.hpp"
#include "assets/models/model.hpp"
#include "codecs/image/hdr.hpp"
#include "renderer/scenes/lit/blend_order.hpp"
#include "renderer/scenes/scene.hpp"
#include "renderer/textures/upload.hpp"
#include "tests/renderer/gpu.hpp"

namespace wavetex::testing {
namespace {

constexpr int side = 64;
constexpr int middle = side / 2;
constexpr float quarter_turn = std::numbers::pi_v<float> / 2;
constexpr Rgba red{255, 0, 0};
constexpr Rgba green{0, 255, 0};
constexpr Rgba blue{0, 0, 255};
constexpr Rgba backdrop{38, 42, 52};

double encoded(double light) {
  return 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055);
}

Image painted(Extent size, const std::function<Rgba(int x, int y)>& texel) {
  Image image(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) image.at(x, y) = texel(x, y);
  }
  return image;
}

Image halves(Rgba left, Rgba right) {
  return painted({8, 8}, [=](int x, int) { return x < 4 ? left : right; });
}

std::shared_ptr<const HdrImage> panorama(const std::function<float(int x, int y)>& light) {
  HdrImage image = blank_hdr_image({128, 64});
  for (int i = 0; i < std::ssize(image.texels); ++i) {
    const Half value = to_half(light(i % 128, i / 128));
    image.texels[i] = {value, value, value, half_one};
  }
  return std::make_shared<HdrImage>(std::move(image));
}

/// A square that faces the eye and fills the frame, with the picture upright on it.
class Lighting : public Gpu {
 protected:
  Lighting() { add_square(0, 0); }

  void add_square(int material, float z) {
    const auto first = static_cast<int>(model.positions.size());
    model.positions.insert(model.positions.end(), {{-1, -1, z}, {1, -1, z}, {-1, 1, z}, {1, 1, z}});
    Part& part = model.parts.emplace_back(Part{material});
    for (const int corner : {0, 1, 2, 1, 3, 2}) part.corners.emplace_back(first + corner, corner, 0);
  }
  MapUse add_map(Image image, Role role = Role::colour, int channel = 0) {
    subject.images.push_back(
        subject_of("", std::move(image), {.role = role, .alpha = Alpha::data}).images[0]);
    return {static_cast<int>(subject.images.size()) - 1, channel};
  }
  void set_panorama(std::shared_ptr<const HdrImage> image) {
    subject.environment = std::move(image);
    camera.turn.y = -0.12F;
  }
  Samplers samplers_of(const Spec& spec = {}, const SamplerOptions& options = {}) {
    if (subject.images.empty()) add_map(Image({1, 1}));
    Samplers samplers;
    for (const auto& source : subject.images)
      samplers.push_back(
          upload(device, encode(source->image, spec, source->described({.mips = true})), options));
    return samplers;
  }
  Image draw(const Samplers& samplers, std::string_view name = "model") {
    subject.model = has_model ? std::make_shared<Model>(model) : nullptr;
    scene = make_scene(name, device, subject);
    scene->draw(samplers, camera, target);
    return target.colour().read();
  }
  Image draw() { return draw(samplers_of()); }
  Rgba centre() { return draw().at(middle, middle); }
  Material& material() { return subject.materials[0]; }

  Model model{.uvs = {{0, 1}, {1, 1}, {0, 0}, {1, 0}}, .normals = {{0, 0, 1}}};
  bool has_model = true;
  Subject subject{.materials = {{}}};
  Camera camera{.zoom = 3.2 * 0.33 * std::numbers::sqrt2, .turn = {0.5F, -0.4F}, .tone_map = ToneMap::clip};
  const gl::RenderTarget target{{side, side}};
  std::unique_ptr<Scene> scene;
};

TEST_F(Lighting, InAWhiteFurnaceEveryWhiteBallVanishes) {
  set_panorama(panorama([](int, int) { return 0.5F; }));
  has_model = false;
  camera.zoom = 1;
  for (const float metalness : {0.0F, 1.0F}) {
    for (const float roughness : {0.0F, 0.5F, 1.0F}) {
      material() = {.roughness = roughness, .metalness = metalness};
      const Image frame = draw();
      for (const Rgba pixel : frame.texels())
        ASSERT_NEAR(pixel.g, encoded(0.5), 1) << metalness << " " << roughness;
    }
  }
  material() = {.base_colour = {0, 0, 0, 1}, .roughness = 0};
  EXPECT_NEAR(centre().g, encoded(0.04 * 0.5), 1);
}

TEST_F(Lighting, ASmallSunLightsChalkByItsPowerAndTheCosine) {
  // Four texels on the horizon, along +x. Infinity and NaN elsewhere must not spread.
  constexpr float sun = 200;
  set_panorama(panorama([](int x, int y) {
    if (x == 5 && y == 20) return std::numeric_limits<float>::quiet_NaN();
    if (x == 9 && y == 20) return -std::numeric_limits<float>::infinity();
    return (x == 95 || x == 96) && (y == 31 || y == 32) ? sun : 0;
  }));
  material().specular = glm::vec3(0);
  const double head_on = 4 * sun * std::pow(std::numbers::pi / 64, 2) / std::numbers::pi;
  // The eye and the square face each other along +z turned by the yaw, which is 0 here.
  camera.light = {-quarter_turn, 0};
  EXPECT_NEAR(centre().g, encoded(head_on), 7);
  camera.light = {-quarter_turn / 3, 0};
  EXPECT_NEAR(centre().g, encoded(head_on / 2), 7);
  camera.light = {quarter_turn / 2, 0};
  EXPECT_LT(centre().g, 5);
}

TEST_F(Lighting, ThePanoramaIsTheBackgroundUprightAndUnmirrored) {
  set_panorama(panorama([](int x, int y) { return x >= 64 && y < 32 ? 0.25F : 0.0F; }));
  camera.zoom = 0.3;
  camera.exposure = 1;
  const Image frame = draw();
  EXPECT_NEAR(frame.at(side - 4, 3).g, encoded(0.5), 1);
  EXPECT_EQ(frame.at(3, 3).g + frame.at(side - 4, side - 4).g, 0);
}

TEST_F(Lighting, TheKeyLightsHighlightIsAppendixBs) {
  // With occlusion at 0, the key is the only light. Moved to the eye, it falls head-on.
  material()[Input::occlusion] = add_map(Image({1, 1}, {0, 0, 0}), Role::data);
  camera.light = {0.7F, -0.65F};
  camera.exposure = -1;
  constexpr double key_red = 2.2;
  for (const double metalness : {0.0, 1.0}) {
    material().base_colour = glm::vec4(0.25F);
    material().roughness = 0.6F;
    material().metalness = static_cast<float>(metalness);
    const double f0 = std::lerp(0.04, 0.25, metalness);
    const double brdf =
        (1 - f0) * 0.25 * (1 - metalness) / std::numbers::pi + f0 / (4 * std::numbers::pi * std::pow(0.6, 4));
    EXPECT_NEAR(centre().r, encoded(key_red * brdf / 2), 1) << metalness;
  }
  material().occlusion_strength = 0;
  EXPECT_GT(centre().r, 125);
}

TEST_F(Lighting, ANormalThatLeansTowardTheLightIsBrighter) {
  material().base_colour = glm::vec4(0.4F);
  // The left half leans up the picture, and the right half down. Blue is missing, as in BC5.
  material()[Input::normal] = add_map(halves({128, 200, 0}, {128, 56, 0}), Role::data);
  const auto left_over_right = [&] {
    const Image frame = draw();
    return frame.at(side / 4, middle).g - frame.at(3 * side / 4, middle).g;
  };
  camera.light = {0.7F, 0};
  const int derived = left_over_right();
  EXPECT_GT(derived, 40);
  material()[Input::normal].inverted = true;
  EXPECT_NEAR(left_over_right(), -derived, 6);
  material()[Input::normal].inverted = false;
  model.parts[0].tangents.assign(6, {1, 0, 0, 1});
  EXPECT_NEAR(left_over_right(), derived, 1);
  model.parts[0].tangents.assign(6, {1, 0, 0, -1});
  EXPECT_NEAR(left_over_right(), -derived, 6);
  material().normal_scale = 0;
  EXPECT_NEAR(left_over_right(), 0, 3);

  material().normal_scale = 1;
  model.parts[0].tangents.clear();
  material()[Input::normal] = add_map(halves({200, 128, 0}, {56, 128, 0}), Role::data);
  camera.light = {1.7F, -0.65F};
  EXPECT_GT(left_over_right(), 40);
}

TEST_F(Lighting, HeightsTiltTheSurfaceAsTheNormalsOfTheirSlopeDo) {
  material().base_colour = glm::vec4(0.4F);
  // Eight ramps across or down, each of which rises by the whole relief: a slope of 8 * 0.03.
  constexpr int fall = 98;
  camera.light = {-0.6F, 0.1F};
  for (const bool across : {true, false}) {
    material().maps = {};
    const Rgba flat = draw().at(middle + 4, middle + 4);
    material()[Input::height] =
        add_map(painted({side, side},
                        [across](int x, int y) {
                          return Rgba{0, static_cast<std::uint8_t>(32 * ((across ? x : y) % 8)), 0};
                        }),
                Role::data, 1);
    const Rgba bumped = draw().at(middle + 4, middle + 4);
    material()[Input::normal] =
        add_map(Image({1, 1}, across ? Rgba{fall, 128, 0} : Rgba{128, 255 - fall, 0}), Role::data);
    EXPECT_NEAR(bumped.g, draw().at(middle + 4, middle + 4).g, 1);
    EXPECT_GT(bumped.g, flat.g + 3);
  }
}

TEST_F(Lighting, EachInputReadsItsOwnChannelAndGlossIsInverted) {
  material() = {.base_colour = {0.8F, 0.5F, 0.2F, 1}, .roughness = 0.4F, .metalness = 0.8F};
  const Image from_factors = draw();
  material().roughness = material().metalness = 1;
  material()[Input::metalness] = add_map(Image({4, 4}, {9, 9, 204, 153}), Role::data, 2);
  material()[Input::roughness] = {material()[Input::metalness].image, 3, true};
  EXPECT_LE(largest_difference(draw(), from_factors), 1);
}

TEST_F(Lighting, ColoursMultiplyAsLightAndOnlyLitOnesAreToneMapped) {
  constexpr Rgba half_light{188, 188, 188};
  const MapUse grey = add_map(Image({1, 1}, half_light));
  material() = {.base_colour = {0.5F, 1, 1, 1}, .unlit = true};
  material()[Input::base_colour] = grey;
  model.colours.assign(4, {1, 0.25F, 1, 1});
  camera.exposure = 2;
  camera.tone_map = ToneMap::neutral;
  const Rgba unlit = centre();
  EXPECT_NEAR(unlit.r, encoded(0.25), 1);
  EXPECT_NEAR(unlit.g, encoded(0.125), 1);
  EXPECT_EQ(unlit.b, half_light.b);

  material() = {.base_colour = {0, 0, 0, 1}, .emissive = glm::vec3(0.25F), .specular = glm::vec3(0)};
  material()[Input::emissive] = grey;
  EXPECT_NEAR(centre().r, encoded(0.5 - 0.04), 1);
  camera.tone_map = ToneMap::clip;
  EXPECT_NEAR(centre().r, encoded(0.5), 1);
}

TEST_F(Lighting, AlphaIsIgnoredTestedOrBlendedAsLightFromBackToFront) {
  // The nearest square comes first.
  add_square(1, -0.01F);
  add_square(2, -0.02F);
  subject.materials = {{.base_colour = {1, 0, 0, 1}, .unlit = true},
                       {.base_colour = {0, 1, 0, 0.5F}, .alpha_mode = AlphaMode::blend, .unlit = true},
                       {.base_colour = {0, 0, 1, 1}, .unlit = true}};
  material()[Input::opacity] = add_map(halves({0, 0, 0, 51}, {0, 0, 0, 153}), Role::data, 3);
  EXPECT_TRUE(draw().at(side / 4, middle) == red);

  material().alpha_mode = AlphaMode::mask;
  Image frame = draw();
  EXPECT_TRUE(frame.at(3 * side / 4, middle) == red);
  EXPECT_EQ(frame.at(side / 4, middle).r, 0);
  EXPECT_NEAR(frame.at(side / 4, middle).g, encoded(0.5), 1);
  material().cutoff = 0.7F;
  EXPECT_EQ(draw().at(3 * side / 4, middle).r, 0);

  material().alpha_mode = AlphaMode::blend;
  const Rgba blended = draw().at(3 * side / 4, middle);
  EXPECT_NEAR(blended.r, encoded(0.6), 2);
  EXPECT_NEAR(blended.g, encoded(0.2), 2);
  EXPECT_NEAR(blended.b, encoded(0.2), 2);
  EXPECT_EQ(blended.a, 255);
}

TEST(BlendOrder, SortsTrianglesAcrossPartsUnlessThatTakesTooManyDraws) {
  const auto interleaved = [](int triangles) {
    Model model{.parts = {{}, {}}};
    for (int i = 0; i < triangles; ++i) {
      model.positions.emplace_back(0, 0, -i);
      model.parts[i % 2].corners.insert(model.parts[i % 2].corners.end(), 3, {i, -1, -1});
    }
    return back_to_front(model, std::array{0, 1}, {0, 0, 1});
  };
  const BlendOrder few = interleaved(4);
  EXPECT_THAT(few.triangles, ::testing::ElementsAre(1, 1, 0, 0));
  ASSERT_EQ(few.runs.size(), 4);
  EXPECT_EQ(few.runs[0].part, 1);
  const BlendOrder many = interleaved(1000);
  ASSERT_EQ(many.runs.size(), 2);
  EXPECT_EQ(many.runs[0].part, 1);
  EXPECT_EQ(many.triangles[0], 499);
}

TEST_F(Lighting, ABackIsCulledOrLitAsAFront) {
  const Rgba front = centre();
  material().double_sided = false;
  EXPECT_TRUE(centre() == front);
  camera.turn.x += 2 * quarter_turn;
  EXPECT_TRUE(centre() == backdrop);
  material().double_sided = true;
  EXPECT_NEAR(centre().g, front.g, 1);
}

TEST_F(Lighting, UvsAreChosenTransformedAndAddressed) {
  material().unlit = true;
  MapUse& use = material()[Input::base_colour];
  use = add_map(halves(red, blue));
  // In the middle of each half of the picture, for u from -1 to 1.
  const auto row = [&](const Spec& spec = {}) {
    const Image frame = draw(samplers_of(spec));
    std::string colours;
    for (int x = side / 8; x < side; x += side / 4)
      colours += frame.at(x, middle) == red ? 'r' : frame.at(x, middle) == blue ? 'b' : '?';
    return colours;
  };
  use.transform = {2, 0, 0, 1, -1, 0};
  EXPECT_EQ(row(), "rbrb");
  use.addressing[0] = Addressing::clamp;
  EXPECT_EQ(row(), "rrrb");
  EXPECT_EQ(row(Spec("lossless")), "rrrb");
  // Nothing of the far edge bleeds in.
  EXPECT_TRUE(draw().at(middle, middle) == red);
  use.addressing[0] = Addressing::mirror;
  EXPECT_EQ(row(), "brrb");

  use = {.image = use.image, .uv_set = 1};
  model.second_uvs = {{1, 1}, {0, 1}, {1, 0}, {0, 0}};
  EXPECT_EQ(row(), "bbrr");
  EXPECT_FALSE(draw().at(middle, middle) == red);
  use.is_nearest = true;
  EXPECT_TRUE(draw().at(middle, middle) == red);
  // The texels are those of the texture, which here has lost two mips.
  EXPECT_TRUE(draw(samplers_of({}, {.first_level = 2})).at(middle, middle) == red);

  use = {.image = use.image, .transform = {0, 1, 1, 0, 0, 0}};
  EXPECT_TRUE(draw().at(3 * side / 4, side / 4) == red);
}

TEST_F(Lighting, OneMapAloneShowsItsStoredValuesInEveryScene) {
  constexpr Rgba stored{90, 162, 244};
  material()[Input::base_colour] = add_map(Image({4, 4}, green));
  material()[Input::normal] = add_map(Image({8, 4}, stored), Role::normal);
  has_model = false;
  camera = {.exposure = 3, .image = 1, .image_alone = true};
  EXPECT_TRUE(centre() == stored);
  const Image flat = draw(samplers_of(), "flat");
  EXPECT_TRUE(flat.at(middle, middle) == stored);
  EXPECT_EQ(flat.at(middle, side / 4 - 1).a, 0);
  for (const char* name : {"tunnel", "corridor"}) {
    const Rgba fogged = draw(samplers_of(), name).at(1, 1);
    EXPECT_NEAR(1.0 * fogged.r / fogged.b, 1.0 * stored.r / stored.b, 0.01) << name;
  }
}

TEST_F(Lighting, TheCorridorHasAMaterialToAStretchAndItsLampMoves) {
  has_model = false;
  camera = {};
  subject.materials = {{.base_colour = {0.5F, 0, 0, 1}}, {.base_colour = {0, 0, 0.5F, 1}}};
  const auto has_blue = [](const Image& frame) {
    return std::ranges::any_of(frame.texels(), [](Rgba pixel) { return pixel.b > pixel.r + 50; });
  };
  const Image tunnel = draw(samplers_of(), "tunnel");
  EXPECT_FALSE(has_blue(tunnel));
  EXPECT_TRUE(has_blue(draw(samplers_of(), "corridor")));
  camera.light = {2, 0};
  EXPECT_GT(draw(samplers_of(), "tunnel").at(side - 2, middle).r, tunnel.at(side - 2, middle).r + 5);
}

TEST_F(Lighting, EightMapsAreDrawnRightlyWithTheLeastUnitsThatADriverMayHave) {
  material() = {.metalness = 1, .emissive = glm::vec3(0.2F), .alpha_mode = AlphaMode::blend};
  for (int input = 0; input < input_count; ++input)
    material().maps[input] =
        add_map(assets::marble({32, 32}, input), input == 0 ? Role::colour : Role::data, 2);
  const Samplers cached = samplers_of(Spec("lossless"), {.decoding = {Decode::cache}, .linear_light = true});
  const Image whole = draw(samplers_of(Spec(), {.linear_light = true}));
  EXPECT_EQ(scene->shortfall(), "");

  static const auto real_query = glad_glGetIntegerv;
  glad_glGetIntegerv = [](GLenum name, GLint* value) {
    real_query(name, value);
    if (name == GL_MAX_TEXTURE_IMAGE_UNITS) *value = 16;
    if (name == GL_MAX_COMBINED_SHADER_OUTPUT_RESOURCES) *value = 8;
  };
  const Image fitted = draw(cached);
  glad_glGetIntegerv = real_query;
  EXPECT_THAT(scene->shortfall(), ::testing::HasSubstr("decoded on load"));
  EXPECT_GT(rgba_psnr(whole, fitted), 45);
}

}  // namespace
}  // namespace wavetex::testing
