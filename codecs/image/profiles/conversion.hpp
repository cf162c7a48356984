#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "codecs/image/profiles/profile.hpp"

// Judging profiles and converting from them, through LittleCMS.

namespace wavetex {

/// What a profile's device has.
enum class ColourModel { rgb, grey, cmyk };

struct ForeignProfile {
  std::string name;
  ColourModel model = ColourModel::rgb;
  /// For `Description::primaries`, if that and the picture's `ColourSpace` say all that the profile does.
  std::optional<std::uint8_t> primaries;
};

/// Nothing if the profile gives the colours that sRGB does, whatever it is called, or those that `space`
/// does. Throws Error{corrupt}, with words like those of `ColourProfile::fault`, if it cannot be used.
[[nodiscard]] std::optional<ForeignProfile> as_foreign(const ColourProfile& profile, ColourSpace space);

/// Converts to sRGB's primaries, by the relative colorimetric intent with black point compensation.
/// Colours that sRGB lacks are clipped, and alpha stays.
class SrgbConversion {
 public:
  /// For a profile that `as_foreign` has passed. The result is encoded in `space`.
  /// Throws Error{unsupported} in a build without LittleCMS.
  SrgbConversion(const ColourProfile& profile, ColourSpace space);

  /// For an RGB or a grey profile.
  void apply(Image& image) const;
  void apply(DeepImage& image) const;
  /// The values are linear whatever the profile's curves, and are not clipped above.
  void apply(HdrImage& image) const;
  /// For a CMYK profile. `inks` is what `read_inks` gives, and replaces the colour of `image`.
  void apply(const DeepImage& inks, DeepImage& image) const;

 private:
  struct Profiles;
  std::shared_ptr<const Profiles> profiles_;
};

}  // namespace wavetex
