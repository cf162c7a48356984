#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "wavetex/texture.hpp"

// Many pictures on disk in one format.

namespace wavetex {

enum class StreamFormat { jpeg, png, raw, bc1, gst_cpu, gst_gpu, gst_exact_cpu, gst_exact_gpu };
inline constexpr std::array<std::string_view, 8> stream_format_names{
    "jpeg", "png", "raw", "bc1", "gst-cpu", "gst-gpu", "gst-exact-cpu", "gst-exact-gpu"};

/// The GST paper's 360-degree video (its section 6).
inline constexpr Extent panorama_size{3584, 1792};

struct Footage {
  int count = 0;
  /// Adds to the warnings. May throw, and may be called from any thread.
  std::function<Image(int, std::vector<std::string>& warnings)> picture;
  std::function<std::string(int)> name;
};

/// The user's files and folders; with none, what the generator makes for `panorama` or `gallery`.
[[nodiscard]] Footage footage_for(std::string_view scene, std::span<const std::filesystem::path> inputs,
                                  std::optional<Extent> generated_size = {}, bool to_srgb = false);

/// Footage written to a temporary folder, which goes when the reel does.
class Reel {
 public:
  /// A picture that is damaged, or of another size than the first, is skipped with a warning. Throws if none
  /// is left. `gst` gives the settings of `gst_cpu` and `gst_gpu`.
  Reel(const Footage& footage, StreamFormat format, const Spec& gst, const EncodeOptions& options);

  [[nodiscard]] StreamFormat format() const { return format_; }
  [[nodiscard]] Extent size() const { return size_; }
  [[nodiscard]] std::span<const std::filesystem::path> files() const { return files_; }
  [[nodiscard]] Bytes read(std::size_t frame) const;

 private:
  StreamFormat format_;
  Extent size_;
  std::shared_ptr<const std::filesystem::path> folder_;
  std::vector<std::filesystem::path> files_;
};

/// A frame as far as the CPU takes it: `rgba8`, blocks, or for the GPU's decoder a supercompressed texture.
[[nodiscard]] Texture open_frame(const Reel& reel, Bytes file);

}  // namespace wavetex
