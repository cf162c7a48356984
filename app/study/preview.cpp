#include "app/study/preview.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "codecs/containers/wtx.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/description.hpp"
#include "codecs/image/mip_chain.hpp"

namespace wavetex::app {
namespace {

/// A mosaic is 4x4 tiles of 64x64. Smaller tiles would have more seams, which cost bits that the picture
/// does not.
constexpr int tile_side = 64;
constexpr int mosaic_tiles = 4;
constexpr Extent mosaic_size{tile_side * mosaic_tiles, tile_side* mosaic_tiles};
/// Its smaller mips would be mostly seams and headers.
constexpr int mosaic_mips = 3;

void copy(ImageView from, TexelRect region, Image& to, int x, int y) {
  for (int row = 0; row < region.size.height; ++row)
    std::copy_n(from.row(region.y + row) + region.x, region.size.width, to.row(y + row) + x);
}

/// The sum of green's steps across and down, on every eighth row: a cheap guide to the bits that a tile
/// takes.
int activity(ImageView image, TexelRect tile) {
  int sum = 0;
  for (int y = tile.y; y < tile.y + tile.size.height; y += 8) {
    const Rgba* row = image.row(y) + tile.x;
    const Rgba* below = image.row(std::min(y + 1, image.height() - 1)) + tile.x;
    for (int x = 0; x + 1 < tile.size.width; ++x)
      sum += std::abs(row[x].g - row[x + 1].g) + std::abs(row[x].g - below[x].g);
  }
  return sum;
}

/// Fades each tile in from the mirror image of the one before it, across and then down.
Image with_soft_seams(Image mosaic) {
  const Extent tile{mosaic.width() / mosaic_tiles, mosaic.height() / mosaic_tiles};
  const auto soften = [](int length, int tile_length, auto texel_at) {
    constexpr int fade_texels = 4;
    const int fade = std::min(fade_texels, tile_length / 2);
    for (int seam = 0; seam < length; seam += tile_length) {
      for (int i = 0; i < fade; ++i) {
        const Rgba before = texel_at(modulo(seam - 1 - i, length));
        Rgba& texel = texel_at(seam + i);
        for (int c = 0; c < 4; ++c)
          texel[c] = to_byte(before[c] + (texel[c] - before[c]) * (i + 1) / (fade + 1));
      }
    }
  };
  for (int y = 0; y < mosaic.height(); ++y)
    soften(mosaic.width(), tile.width, [&](int x) -> Rgba& { return mosaic.at(x, y); });
  for (int x = 0; x < mosaic.width(); ++x)
    soften(mosaic.height(), tile.height, [&](int y) -> Rgba& { return mosaic.at(x, y); });
  return mosaic;
}

/// Stratified sampling: the tiles are ranked by activity, and the middle one of each sixteenth is taken.
Image mosaic_of(ImageView image) {
  const Extent tile{std::min(tile_side, image.width()), std::min(tile_side, image.height())};
  std::vector<std::pair<int, TexelRect>> ranked;
  for (int y = 0; y + tile.height <= image.height(); y += tile.height) {
    for (int x = 0; x + tile.width <= image.width(); x += tile.width)
      ranked.emplace_back(activity(image, {x, y, tile}), TexelRect{x, y, tile});
  }
  std::stable_sort(ranked.begin(), ranked.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  Image mosaic({tile.width * mosaic_tiles, tile.height * mosaic_tiles});
  constexpr int count = square(mosaic_tiles);
  for (int i = 0; i < count; ++i) {
    copy(image, ranked[(2 * i + 1) * std::ssize(ranked) / count / 2].second, mosaic,
         i % mosaic_tiles * tile.width, i / mosaic_tiles * tile.height);
  }
  return mosaic;
}

/// How many mips have no bytes of their own, being the low-pass bands of level 0.
int derived_mips(const PreviewSource& source, const Spec& spec) {
  const auto derived = format_of(spec).derived_mips;
  return derived ? derived(spec, source.has_alpha()).count : 0;
}

/// The format whose bytes a level holds, if it holds any.
Spec spec_of_level(const PreviewSource& source, const Spec& spec, int level) {
  const auto derived = format_of(spec).derived_mips;
  return derived && level > derived_mips(source, spec) ? derived(spec, source.has_alpha()).tail : spec;
}

/// Calls one of a format's encoders as `encode` does.
template <class Result, class... More>
Result run(Result (*encoder)(ImageView, const LevelRequest&, More...), ImageView image,
           const LevelRequest& request, More... more) {
  const std::optional<Image> cheaper = without_hidden_colour(image, request);
  return encoder(cheaper ? ImageView(*cheaper) : image, request, more...);
}

/// Encodes parts of a picture's levels, each as a texture of its own.
class PartEncoder {
 public:
  PartEncoder(const PreviewSource& source, const Spec& spec, const Job& job)
      : source_(source), spec_(spec), job_(job.quiet()) {
    if (const Format& format = format_of(spec);
        format.holds_size && !format.holds_size(spec, source.mips().size))
      fail(ErrorKind::unsupported, "{} cannot hold a picture of this size", format.name);
  }

  /// As if `image` were all of the level.
  [[nodiscard]] Texture whole(ImageView image, int level) const {
    return whole(image, spec_of_level(source_, spec_, level), level);
  }

  /// Level 0 or its sample. A format's mips may follow what it chose there. If the levels share their rate,
  /// the result has mips too.
  [[nodiscard]] Texture first(ImageView image) {
    if (shares_mips(spec_)) return with_mips(image);
    if (!search_.encode) return whole(image, 0);
    first_ = run(search_.encode, image, request(spec_, 0));
    return {spec_, image.size(), source_.mips().colour_space, {first_.bytes}};
  }

  [[nodiscard]] Image decoded(TexelRect region, int level) const {
    if (level > 0 && level <= derived_mips(source_, spec_)) return low_pass(region, level);
    const ImageView all = source_.level(level);
    if (region.size == all.size()) {
      return level < std::ssize(finished_.levels) ? decode(finished_, level) : decode(whole(all, level));
    }
    const Image part = crop(all, region);
    if (!first_.lambda) return decode(whole(part, level));
    // The sample tells what trade of bits for error meets the level's goal, and the part is encoded at that.
    const LevelRequest asked = request(spec_, level);
    const float lambda =
        level == 0 ? *first_.lambda : run(search_.encode, source_.sample(level), asked).lambda.value_or(0);
    return decode({spec_, part.size(), {}, {run(search_.encode_part, part, asked, lambda)}});
  }

 private:
  /// After this, the format encodes any part of any level at the trade that it found here.
  [[nodiscard]] Texture with_mips(ImageView image) {
    const Texture& picture = source_.mips();
    const bool is_everything = image.size() == picture.size;
    std::vector<ImageView> levels{image};
    std::vector<Image> mips(is_everything ? 0 : std::min(mosaic_mips, full_level_count(image.size()) - 1));
    MipChain chain(image, settled(picture.description, image, picture.colour_space), picture.colour_space, {},
                   {});
    for (Image& mip : mips) {
      chain.advance();
      levels.push_back(mip = Image(chain.image()));
    }
    for (int level = 1; is_everything && level < std::ssize(picture.levels); ++level)
      levels.push_back(source_.level(level));
    Texture texture{spec_, image.size(), picture.colour_space,
                    encode_shared_without_hidden_colour(levels, request(spec_, 0))};
    first_.bytes = texture.levels[0];
    if (is_everything) finished_ = texture;
    return texture;
  }

  [[nodiscard]] LevelRequest request(const Spec& spec, int level) const {
    const bool lacks_first = search_.encode && first_.bytes.empty();
    return {spec,         lacks_first ? 0 : level,     source_.has_alpha(), job_,
            first_.bytes, source_.mips().colour_space, source_.told()};
  }

  [[nodiscard]] Texture whole(ImageView image, const Spec& spec, int level) const {
    // Such a format is given light, which `encode` makes of the texels.
    if (is_hdr(spec))
      return encode(image, spec,
                    {.colour_space = source_.mips().colour_space, .description = source_.mips().description});
    return {spec,
            image.size(),
            source_.mips().colour_space,
            {run(format_of(spec).encode, image, request(spec, level))}};
  }

  [[nodiscard]] Image low_pass(TexelRect region, int level) const {
    const Extent all = source_.mips().size;
    const Extent mip = level_extent(all, level);
    const auto length = [level](int start, int count, int mip_side, int side) {
      return start + count == mip_side ? side - (start << level) : count << level;
    };
    const TexelRect under{region.x << level,
                          region.y << level,
                          {length(region.x, region.size.width, mip.width, all.width),
                           length(region.y, region.size.height, mip.height, all.height)}};
    Texture texture = whole(crop(source_.level(0), under), 0);
    texture.levels.resize(level + 1);
    return decode(texture, level);
  }

  const PreviewSource& source_;
  Spec spec_;
  Job job_;
  RateSearch search_ = format_of(spec_).rate_search;
  RateSearch::Result first_;
  /// Has levels if the whole picture was encoded with its mips.
  Texture finished_;
};

Estimate estimate_from(const PreviewSource& source, ImageView sample, const Texture& encoded,
                       ImageView decoded) {
  const auto scaled = [&](std::size_t bytes, Extent size) {
    return bytes * size.area() / sample.size().area();
  };
  const Extent size = source.mips().size;
  const std::size_t on_gpu = gpu_bytes(some_levels(encoded, 0, 1));
  const std::size_t stored = encoded.levels[0].size();
  Estimate estimate{
      bits_per_texel(stored, sample.size()),
      measure_fidelity(sample, decoded, format_of(encoded.spec).channels, source.mips().description,
                       Visibility(sample, encoded.spec, source.told())),
      scaled(on_gpu, size), scaled(stored, size) + wtx::file_bytes(some_levels(encoded, 0, 1)) - stored};
  estimate.is_sampled = sample.size() != size;
  if (shares_mips(encoded.spec)) {
    estimate.mips_gpu_bytes = estimate.mips_file_bytes = scaled(gpu_bytes(encoded) - on_gpu, size);
    return estimate;
  }
  for (int level = derived_mips(source, encoded.spec) + 1; level < full_level_count(size); ++level) {
    const Extent mip = level_extent(size, level);
    const Spec spec = spec_of_level(source, encoded.spec, level);
    const auto layout = format_of(spec).layout;
    estimate.mips_gpu_bytes += layout ? layout(spec).level_bytes(mip) : scaled(on_gpu, mip);
    estimate.mips_file_bytes += layout ? layout(spec).level_bytes(mip) : scaled(stored, mip);
  }
  return estimate;
}

struct Span {
  int start = 0;
  int length = 0;
};

/// `share` of a span about its middle, grown to whole blocks, within a level's `side`.
Span fitted(Span visible, double share, int block, int side, bool power_of_two) {
  const int length = std::max(1, static_cast<int>(visible.length * share));
  const int from = visible.start + (visible.length - length) / 2;
  const int start = from / block * block;
  const int grown = std::min(round_up(from + length, block), side) - start;
  if (!power_of_two) return {start, grown};
  const int padded = static_cast<int>(std::bit_ceil(static_cast<unsigned>(grown)));
  return {std::min(start, side - padded), padded};
}

}  // namespace

Image crop(ImageView image, TexelRect region) {
  Image part(region.size);
  copy(image, region, part, 0, 0);
  return part;
}

PreviewSource::PreviewSource(std::shared_ptr<const Texture> mips, const Description& told)
    : mips_(std::move(mips)), told_(mips_->description), has_alpha_(wavetex::has_alpha(level(0))) {
  told_.alpha = told.alpha;
  for (int i = 0; level(i).size().area() > mosaic_size.area(); ++i) mosaics_.push_back(mosaic_of(level(i)));
  if (!mosaics_.empty()) soft_mosaic_ = with_soft_seams(mosaics_[0]);
}

ImageView PreviewSource::level(int level) const {
  const Extent size = level_extent(mips_->size, level);
  return {{reinterpret_cast<const Rgba*>(mips_->levels[level].data()), size.area()}, size};
}

ImageView PreviewSource::sample(int level) const {
  return level < std::ssize(mosaics_) ? ImageView(mosaics_[level]) : this->level(level);
}

ImageView PreviewSource::sample_for(const Spec& spec) const {
  return format_of(spec).encode_shared && !mosaics_.empty() ? ImageView(soft_mosaic_) : sample(0);
}

std::size_t preview_cost(const PreviewSource& source, const Spec& spec, int level) {
  return level <= derived_mips(source, spec) ? std::size_t{1} << 2 * level : 1;
}

TexelRect preview_region(const PreviewSource& source, const Spec& spec, TexelRect visible, int level,
                         std::size_t most_texels) {
  // The other formats' grids, regions and bands all repeat within this many texels.
  constexpr Extent common_period{32, 32};
  const Extent size = source.level(level).size();
  most_texels /= preview_cost(source, spec, level);
  if (size.area() <= most_texels) return {0, 0, size};
  const Format& format = format_of(spec);
  const Extent block = format.layout ? format.layout(spec).block : common_period;
  const double share =
      std::min(1.0, std::sqrt(static_cast<double>(most_texels) / static_cast<double>(visible.size.area())));
  const auto region = [&](bool power_of_two) {
    const Span across = fitted({visible.x, visible.size.width}, share, block.width, size.width, power_of_two);
    const Span down =
        fitted({visible.y, visible.size.height}, share, block.height, size.height, power_of_two);
    return TexelRect{across.start, down.start, {across.length, down.length}};
  };
  return region(format.holds_size && format.holds_size(spec, size) &&
                !format.holds_size(spec, region(false).size));
}

Preview make_preview(const PreviewSource& source, const Spec& spec, TexelRect region, int level,
                     const Job& job) {
  PartEncoder encoder(source, spec, job);
  const bool is_everything = level == 0 && region.size == source.mips().size;
  const ImageView sample = is_everything ? source.level(0) : source.sample_for(spec);
  const Texture encoded = encoder.first(sample);
  Image decoded = decode(encoded);
  const Estimate estimate = estimate_from(source, sample, encoded, decoded);
  return {is_everything ? std::move(decoded) : encoder.decoded(region, level), estimate};
}

Estimate estimate_of(const PreviewSource& source, const Spec& spec, const Job& job) {
  const Texture encoded = PartEncoder(source, spec, job).first(source.sample_for(spec));
  return estimate_from(source, source.sample_for(spec), encoded, decode(encoded));
}

Bias bias_of(const PreviewSource& source, const Measurement& finished, const Job& job) {
  const Estimate sampled = estimate_of(source, finished.spec, job);
  const double decibels = finished.fidelity.psnr - sampled.fidelity.psnr;
  return {finished.spec, finished.bpp / sampled.bpp, std::isfinite(decibels) ? decibels : 0,
          sampled.fidelity.ssim < 1 ? (1 - finished.fidelity.ssim) / (1 - sampled.fidelity.ssim) : 1};
}

Estimate corrected(Estimate estimate, const Spec& spec, const Bias& bias) {
  if (!estimate.is_sampled || spec.name() != bias.spec.name() ||
      rate_control_of(spec) != rate_control_of(bias.spec))
    return estimate;
  const auto scale = [&bias](std::size_t& bytes) {
    bytes = static_cast<std::size_t>(static_cast<double>(bytes) * bias.size_factor);
  };
  estimate.bpp *= bias.size_factor;
  scale(estimate.file_bytes);
  // A format that is unpacked takes the same GPU memory at any rate.
  if (!format_of(spec).unpack) scale(estimate.gpu_bytes);
  estimate.fidelity.psnr += bias.added_decibels;
  estimate.fidelity.ssim = std::max(0.0, 1 - (1 - estimate.fidelity.ssim) * bias.dissimilarity_factor);
  return estimate;
}

Image preview_level(const PreviewSource& source, const Spec& spec, int level, const Job& job) {
  PartEncoder encoder(source, spec, job);
  if (shares_mips(spec)) (void)encoder.first(source.sample_for(spec));
  return encoder.decoded({0, 0, source.level(level).size()}, level);
}

}  // namespace wavetex::app
