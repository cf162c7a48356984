#include "codecs/image/mip_chain.hpp"

#include <string_view>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/coverage.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex {

void check_given_levels(Extent size, const EncodeOptions& options) {
  const auto check_size = [size](std::string_view kind, int level, Extent found) {
    if (level >= full_level_count(size))
      fail(ErrorKind::usage, "an image of {}x{} has no {} level {}", size.width, size.height, kind, level);
    if (const Extent expected = level_extent(size, level); found != expected) {
      fail(ErrorKind::usage, "{} level {} measures {}x{}, not {}x{}", kind, level, found.width, found.height,
           expected.width, expected.height);
    }
  };
  for (int i = 0; i < std::ssize(options.own_mips); ++i) check_size("mip", i + 1, options.own_mips[i].size());
  if (options.deep_levels.size() > options.own_mips.size() + 1) {
    fail(ErrorKind::usage, "there are {} 16-bit levels for the image and its {} own mips",
         options.deep_levels.size(), options.own_mips.size());
  }
  for (int level = 0; level < std::ssize(options.deep_levels); ++level) {
    const DeepImage& deep = options.deep_levels[level];
    check_size("16-bit", level, deep.size);
    if (deep.texels.size() != deep.size.area())
      fail(ErrorKind::usage, "16-bit level {} has {} texels, not {}", level, deep.texels.size(),
           deep.size.area());
  }
  for (int level = 0; level < std::ssize(options.hdr_levels); ++level) {
    const HdrImage& hdr = options.hdr_levels[level];
    check_size("HDR", level, hdr.size);
    if (hdr.texels.size() != hdr.size.area())
      fail(ErrorKind::usage, "HDR level {} has {} texels, not {}", level, hdr.texels.size(), hdr.size.area());
  }
}

MipChain::MipChain(ImageView image, const Description& description, ColourSpace colour_space,
                   std::span<const Image> own_mips, std::span<const DeepImage> deep_levels,
                   std::span<const HdrImage> hdr_levels)
    : first_(image),
      description_(description),
      filter_(description, colour_space),
      own_mips_(own_mips),
      deep_levels_(deep_levels),
      hdr_levels_(hdr_levels),
      image_(image),
      deep_(deep_levels.empty() || !hdr_levels.empty() ? nullptr : deep_levels.data()),
      hdr_(hdr_levels.empty() ? nullptr : hdr_levels.data()) {}

void MipChain::advance() {
  if (hdr_) return advance_hdr();
  if (++level_ <= own_mips_.size()) {
    image_ = own_mips_[level_ - 1];
    if (!deep_) return;
    deep_ = level_ < deep_levels_.size() ? &deep_levels_[level_] : &(deep_filtered_ = widened(image_));
    return;
  }
  if (deep_) deep_ = &(deep_filtered_ = next_mip(*deep_, filter_));
  filtered_ = deep_ ? narrowed(*deep_) : next_mip(image_, filter_);
  image_ = filtered_;
  if (description_.alpha == Alpha::cutout) keep_coverage();
}

void MipChain::advance_hdr() {
  const bool is_own = ++level_ < hdr_levels_.size();
  hdr_ = is_own ? &hdr_levels_[level_] : &(hdr_filtered_ = next_mip(*hdr_, filter_));
  image_ = filtered_ = clipped(*hdr_, clipped_space(description_));
  if (!is_own && description_.alpha == Alpha::cutout) keep_coverage();
}

/// On a copy, since remapped alpha would weight the next level wrongly.
void MipChain::keep_coverage() {
  if (!coverage_) coverage_ = coverage_of(first_, description_.cutoff);
  set_coverage(covering_.emplace(image_), *coverage_, description_.cutoff);
  if (hdr_) {
    hdr_covering_ = *hdr_;
    for (std::size_t i = 0; i < hdr_->texels.size(); ++i)
      hdr_covering_->texels[i][3] = to_half(static_cast<float>(covering_->texels()[i].a) / 255);
  }
  if (!deep_) return;
  deep_covering_ = *deep_;
  for (std::size_t i = 0; i < deep_->texels.size(); ++i)
    deep_covering_->texels[i][3] = static_cast<std::uint16_t>(deep_per_byte * covering_->texels()[i].a);
}

}  // namespace wavetex
