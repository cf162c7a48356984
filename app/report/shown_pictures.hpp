#pragma once

#include "assets/subject.hpp"

namespace wavetex::app {

/// A source and its textures as a page shows them. HDR is tone-mapped, all at the source's exposure, so that
/// errors in the highlights and in the shadows both show.
class ShownPictures {
 public:
  /// `source` must outlive this.
  explicit ShownPictures(const SourceImage& source);

  [[nodiscard]] ImageView source() const { return source_.hdr_levels.empty() ? source_.image : tone_mapped_; }
  [[nodiscard]] Image decoded(const Texture& texture) const;

 private:
  [[nodiscard]] Image tone_mapped(HdrImage image) const;

  const SourceImage& source_;
  float exposure_ = 1;
  Image tone_mapped_;
};

}  // namespace wavetex::app
