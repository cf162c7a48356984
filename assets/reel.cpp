#include "assets/reel.hpp"

#include <algorithm>
#include <random>
#include <stop_token>
#include <system_error>
#include <utility>

#include "assets/defaults.hpp"
#include "assets/generated/footage.hpp"
#include "assets/subject.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/format.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex {
namespace {

namespace fs = std::filesystem;

Bytes file_of(const Image& image, StreamFormat format, const Spec& gst, const std::stop_token& stop) {
  if (format == StreamFormat::jpeg) return write_jpeg(image, 90);
  if (format == StreamFormat::png) return write_png(image);
  if (format == StreamFormat::raw) return std::move(encode(image, Spec()).levels[0]);
  const bool plain = format == StreamFormat::bc1;
  const Spec spec = plain                                   ? baseline_spec()
                    : format >= StreamFormat::gst_exact_cpu ? exact_streamed_spec()
                                                            : gst;
  return write_texture(require_container(plain ? "dds" : "wtx"), encode(image, spec, {.stop = stop}));
}

std::shared_ptr<const fs::path> temporary_folder() {
  const fs::path path = fs::temp_directory_path() /
                        fmt::format("wavetex-{:08x}{:08x}", std::random_device{}(), std::random_device{}());
  make_folder(path);
  return {new fs::path(path), [](const fs::path* folder) {
            std::error_code ignored;
            fs::remove_all(*folder, ignored);
            delete folder;
          }};
}

}  // namespace

Footage footage_for(std::string_view scene, std::span<const fs::path> inputs,
                    std::optional<Extent> generated_size, bool to_srgb) {
  const auto numbered = [name = std::string(scene)](int i) { return fmt::format("{} {}", name, i + 1); };
  const auto generated = [](std::function<Image(int)> make) {
    return [make = std::move(make)](int i, std::vector<std::string>& /*warnings*/) { return make(i); };
  };
  constexpr int posters = 128;
  if (inputs.empty() && scene == "gallery")
    return {posters, generated(assets::gallery_posters(generated_size.value_or(Extent{512, 512}), posters)),
            numbered};
  constexpr int frames = 12;
  if (inputs.empty())
    return {frames, generated(assets::panorama_frames(generated_size.value_or(panorama_size), frames)),
            numbered};
  std::vector<fs::path> files;
  for (const fs::path& input : inputs) {
    std::error_code ignored;
    for (const fs::path& file : fs::is_directory(input, ignored) ? list_pictures(input) : std::vector{input})
      files.push_back(file);
  }
  const auto read = [files, to_srgb](int i, std::vector<std::string>& warnings) {
    const std::string name = to_utf8(files[i]);
    const Bytes file = read_file(files[i]);
    return about(name, [&] { return read_source(name, file, {}, {.to_srgb = to_srgb}, warnings).image; });
  };
  return {static_cast<int>(files.size()), read, [files](int i) { return to_utf8(files[i]); }};
}

Reel::Reel(const Footage& footage, StreamFormat format, const Spec& gst, const EncodeOptions& options)
    : format_(format), folder_(temporary_folder()), files_(footage.count) {
  const Job job(options);
  std::vector<std::string> problems(footage.count);
  std::vector<std::vector<std::string>> warnings(footage.count);
  const auto add = [&](int i) {
    Image image;
    try {
      image = footage.picture(i, warnings[i]);
    } catch (const Error& error) {
      if (footage.count == 1) throw;
      problems[i] = error.what();
      return;
    }
    if (size_.area() == 0) size_ = image.size();
    if (image.size() != size_) {
      problems[i] = fmt::format("{}: it is {}x{}, and the first frame is {}x{}", footage.name(i),
                                image.width(), image.height(), size_.width, size_.height);
      return;
    }
    files_[i] = *folder_ / std::to_string(i);
    write_file(files_[i], file_of(image, format, gst, options.stop));
  };
  int done = 0;
  while (done < footage.count && size_.area() == 0) add(done++);
  job.for_each(footage.count - done, [&](int i) { add(done + i); });
  for (const std::vector<std::string>& of_frame : warnings) {
    for (const std::string& warning : of_frame) job.warn(warning);
  }
  for (const std::string& problem : problems) {
    if (!problem.empty()) job.warn(problem + "; skipped");
  }
  std::erase(files_, fs::path());
  if (files_.empty()) fail(ErrorKind::corrupt, "none of the {} frames could be read", footage.count);
}

Bytes Reel::read(std::size_t frame) const { return read_file(files_[frame]); }

Texture open_frame(const Reel& reel, Bytes file) {
  if (reel.format() == StreamFormat::raw) {
    Texture plain{Spec(), reel.size()};
    plain.levels.push_back(std::move(file));
    return plain;
  }
  Texture texture = read_texture(file).texture;
  return reel.format() == StreamFormat::gst_cpu || reel.format() == StreamFormat::gst_exact_cpu
             ? unpack(texture)
             : texture;
}

}  // namespace wavetex
