#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "wavetex/error.hpp"
#include "wavetex/image.hpp"

namespace wavetex {

using Bytes = std::vector<std::uint8_t>;
using ByteSpan = std::span<const std::uint8_t>;

/// A format and its settings, written `name[:key=value,...]`, such as `wavelet:filter=haar,bpp=2`.
/// Letter case does not matter, and `DXT1` is `bc1`. A Spec is always valid. `wavetex --help` lists the
/// formats and their parameters.
class Spec {
 public:
  /// `rgba8`.
  Spec() = default;
  /// Throws Error{usage} for an unknown format or parameter, or a value that is out of range.
  explicit Spec(std::string_view text);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// The name and the parameters that were given.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool given(std::string_view key) const;
  /// The given value or the default. These throw Error{usage} if the format has no such parameter.
  [[nodiscard]] std::string value(std::string_view key) const;
  [[nodiscard]] double number(std::string_view key) const;
  /// A copy with one parameter set. A rate control such as `bpp` replaces the format's other ones.
  [[nodiscard]] Spec with(std::string_view key, std::string_view value) const;

  friend bool operator==(const Spec&, const Spec&) = default;

 private:
  std::string name_ = "rgba8";
  std::vector<std::pair<std::string, std::string>> given_;
};

/// Whether stored values are sRGB colour or plain data. It decides how mips are filtered and how
/// containers mark the texture. It changes level 0 only in ASTC, which rounds differently in each.
enum class ColourSpace { srgb, linear };

/// What a map is for.
enum class Role { colour, normal, data };

/// What the fourth channel means.
enum class Alpha {
  none,
  opacity,
  /// Opacity, by which the stored colour has been multiplied.
  premultiplied,
  /// A texel is there or not, by whether its alpha reaches `Description::cutoff`.
  cutout,
  /// A value of its own, such as smoothness, which never weights colour.
  data,
};

/// Where red, green, blue and alpha come from: a stored channel (`r`, `g`, `b`, `a`), a constant (`0`, `1`),
/// or for blue `z`, the length that makes red and green a unit vector.
using Swizzle = std::array<char, 4>;
inline constexpr Swizzle no_swizzle{'r', 'g', 'b', 'a'};

/// What is known of a texture's texels, besides their values.
struct Description {
  /// These two are absent where nothing has said.
  std::optional<Role> role;
  std::optional<Alpha> alpha;
  /// From 0 to 1.
  float cutoff = 0.5F;
  Swizzle swizzle = no_swizzle;
  /// As the Khronos Data Format Specification numbers them: 1 is sRGB's, and 10 Display P3's.
  std::uint8_t primaries = 1;

  friend bool operator==(const Description&, const Description&) = default;
};

/// An encoded image. Level n measures max(1, side >> n).
struct Texture {
  Spec spec;
  Extent size;
  ColourSpace colour_space = ColourSpace::srgb;
  std::vector<Bytes> levels;
  Description description{};
};

struct EncodeOptions {
  /// All levels down to 1x1, in place of level 0 alone.
  bool mips = false;
  ColourSpace colour_space = ColourSpace::srgb;
  /// At most this many threads; 0 uses every core.
  int threads = 0;
  /// Once triggered, `encode` soon throws Error{cancelled}.
  std::stop_token stop;
  /// Told when the result is not what was asked for, such as a rate that cannot be reached.
  std::function<void(const std::string& message)> on_warning;
  /// Told the share of the work that is done, from 0 to 1. May be called from any thread.
  std::function<void(double done)> on_progress;
  /// What the image holds. It decides how mips are filtered, and goes into the texture.
  Description description{};
  /// With `mips`: levels 1 and up as an artist made them, in place of filtered ones.
  std::span<const Image> own_mips{};
  /// The image, and after it any of `own_mips`, at 16 bits, for the formats that can use more than 8.
  std::span<const DeepImage> deep_levels{};
  /// The same for an HDR picture, of which the image is what 8 bits can show. Only an HDR format takes them.
  std::span<const HdrImage> hdr_levels{};
  /// The texture that the image was decoded from, if any. `gst:exact=on` keeps its blocks bit for bit, for
  /// the image and for each of `own_mips`, and throws Error{unsupported} if they are not BC1.
  const Texture* stored = nullptr;
};

/// The bytes are the same on every run, thread count and processor.
/// Throws Error{unsupported} if the format cannot hold an image of this size.
[[nodiscard]] Texture encode(ImageView image, const Spec& spec, const EncodeOptions& options = {});

/// Throws Error{unsupported}, with the formats that can, unless the format holds HDR. A value that it cannot
/// hold becomes the nearest that it can, and NaN becomes 0, with one warning.
[[nodiscard]] Texture encode(const HdrImage& image, const Spec& spec, const EncodeOptions& options = {});

/// Whether the format stores linear light beyond 1. `decode` then gives it clipped, and encoded as sRGB.
[[nodiscard]] bool is_hdr(const Spec& spec);

/// Gives red, green, blue and straight alpha, whatever the description's swizzle and alpha.
/// Safe on any bytes: throws Error{truncated} or Error{corrupt} if they are not a valid level, and
/// Error{usage} if the texture has no such level.
[[nodiscard]] Image decode(const Texture& texture, int level = 0);

/// The same at 16 bits, which keeps the precision of a format that has more than 8.
[[nodiscard]] DeepImage decode_deep(const Texture& texture, int level = 0);

/// The same as linear half floats, which keeps the range of an HDR format.
[[nodiscard]] HdrImage decode_hdr(const Texture& texture, int level = 0);

/// What stays in GPU memory while the texture is sampled, all levels together.
[[nodiscard]] std::size_t gpu_bytes(const Texture& texture);

}  // namespace wavetex
