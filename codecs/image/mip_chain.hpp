#pragma once

#include <optional>
#include <span>

#include "codecs/image/mips.hpp"

namespace wavetex {

/// Throws Error{usage} unless the own mips and the deep and HDR levels of `options` suit an image of this
/// size.
void check_given_levels(Extent size, const EncodeOptions& options);

/// The levels that an encoder is given, one after the other: the image, its own mips, and then filtered ones.
class MipChain {
 public:
  /// Starts at level 0. `description` is settled. With no `deep_levels`, the chain has 8 bits alone.
  /// `hdr_levels`, which must be finite, take the place of all the others after level 0.
  /// Everything that is borrowed must outlive the chain.
  MipChain(ImageView image, const Description& description, ColourSpace colour_space,
           std::span<const Image> own_mips, std::span<const DeepImage> deep_levels,
           std::span<const HdrImage> hdr_levels = {});
  MipChain(const MipChain&) = delete;
  MipChain& operator=(const MipChain&) = delete;

  void advance();
  [[nodiscard]] ImageView image() const { return covering_ ? ImageView(*covering_) : image_; }
  /// Null in a chain of 8 bits.
  [[nodiscard]] const DeepImage* deep() const { return deep_covering_ ? &*deep_covering_ : deep_; }
  /// Null unless the chain was given HDR levels.
  [[nodiscard]] const HdrImage* hdr() const { return hdr_covering_ ? &*hdr_covering_ : hdr_; }

 private:
  void advance_hdr();
  void keep_coverage();

  ImageView first_;
  Description description_;
  MipFilter filter_;
  std::span<const Image> own_mips_;
  std::span<const DeepImage> deep_levels_;
  std::span<const HdrImage> hdr_levels_;
  std::size_t level_ = 0;

  /// The level that the next is filtered from: a borrowed one, or one of the three below.
  ImageView image_;
  const DeepImage* deep_;
  const HdrImage* hdr_;
  Image filtered_;
  DeepImage deep_filtered_;
  HdrImage hdr_filtered_;

  /// For a cut-out: level 0's coverage, and the level with that.
  std::optional<double> coverage_;
  std::optional<Image> covering_;
  std::optional<DeepImage> deep_covering_;
  std::optional<HdrImage> hdr_covering_;
};

}  // namespace wavetex
