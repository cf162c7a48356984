#include "app/viewer/jobs/previewer.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/study/packing/storing.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/mips.hpp"

namespace wavetex::app {
namespace {

TexelRect visible_texels(const Sight& sight, Extent size) {
  const auto first = [](double uv, int side) { return std::min(static_cast<int>(uv * side), side - 1); };
  const auto count = [](double uv, int side, int start) {
    return std::clamp(static_cast<int>(std::ceil(uv * side)) - start, 1, side - start);
  };
  const int x = first(sight.from.x, size.width);
  const int y = first(sight.from.y, size.height);
  return {x, y, {count(sight.to.x, size.width, x), count(sight.to.y, size.height, y)}};
}

void append_level(Texture& texture, ImageView image) {
  if (texture.levels.empty()) texture.size = image.size();
  const ByteSpan bytes = bytes_of(image.texels());
  texture.levels.emplace_back(bytes.begin(), bytes.end());
}

/// A mip much smaller than the one on screen looks worse than the finished texture will, so a model's maps
/// may overrun the budget, up to a point.
std::size_t budget_of_each(std::size_t budget, std::size_t images) {
  constexpr std::size_t wanted = Extent{256, 256}.area();
  constexpr std::size_t most_in_all = 6 * wanted;
  return std::max(budget / images, std::min(wanted, most_in_all / images));
}

/// Decoding is quick, and is done once in a drag. This bounds its memory.
constexpr std::size_t most_decoded = Extent{4096, 4096}.area();

/// Makes one image's patch.
class Maker {
 public:
  Maker(const PreviewSource& source, const Spec& spec, const Sight& sight, const EncodeOptions& options)
      : source_(source),
        patch_{spec},
        sight_(sight),
        job_(options),
        stop_(options.stop),
        count_(full_level_count(source.mips().size)) {
    // Described as the original is, they share its program, and are lit as it is.
    for (Texture* texture : {&patch_.decoded, &patch_.original}) {
      texture->colour_space = source.mips().colour_space;
      texture->description = source.mips().description;
    }
    patch_.level = std::min(sight.level, count_ - 1);
  }

  /// The visible part, at the level that is shown.
  void encode_flat(std::size_t budget) {
    const TexelRect visible = visible_texels(sight_, source_.level(patch_.level).size());
    const TexelRect region = patch_.region =
        preview_region(source_, patch_.spec, visible, patch_.level, budget);
    patch_.is_partial = region.x > visible.x || region.y > visible.y ||
                        region.x + region.size.width < visible.x + visible.size.width ||
                        region.y + region.size.height < visible.y + visible.size.height;
    append_level(patch_.decoded, decoded(true));
    append_level(patch_.original, crop(source_.level(patch_.level), region));
  }

  /// All of the finest level that the budget allows, and of the smaller ones.
  void encode_mipped(std::size_t budget, bool estimates) {
    // Smaller levels are mostly the encoder's fixed costs, and cover few pixels: they are filtered instead.
    constexpr std::size_t fewest_encoded = Extent{64, 64}.area();
    int& first = patch_.level;
    while (first + 1 < count_ && cost(source_.level(first).size()) > budget) ++first;
    patch_.region = {0, 0, source_.level(first).size()};
    const MipFilter filter(source_.mips().description, source_.mips().colour_space);
    Image image;
    for (int level = first; level < count_; ++level) {
      const ImageView original = source_.level(level);
      image = level == first                             ? decoded(estimates)
              : original.size().area() >= fewest_encoded ? preview_level(source_, patch_.spec, level, job_)
                                                         : next_mip(image, filter);
      append_level(patch_.decoded, image);
      append_level(patch_.original, original);
    }
  }

  /// For an image whose texture is there already, beside others that are being tuned.
  void decode_finished(const Texture& texture, std::size_t budget) {
    int& first = patch_.level;
    while (first + 1 < count_ && source_.level(first).size().area() > budget) ++first;
    patch_.region = {0, 0, source_.level(first).size()};
    for (int level = first; level < (sight_.flat ? first + 1 : count_); ++level)
      append_level(patch_.original, source_.level(level));
    const int stored = static_cast<int>(texture.levels.size());
    const int start = std::clamp(first - (count_ - full_level_count(texture.size)), 0, stored - 1);
    for (int level = start; level < (sight_.flat ? start + 1 : stored); ++level)
      append_level(patch_.decoded, decode(texture, level));
  }

  /// For a choice that moves channels or drops mips, which a part of a level cannot show: the whole of the
  /// finest level that the budget allows.
  void encode_choice(const SourceImage& map, Choice choice, std::size_t budget) {
    int level = std::max(patch_.level, std::min(choice.dropped_levels, count_ - 1));
    while (level + 1 < count_ && source_.level(level).size().area() > budget) ++level;
    if (level > choice.dropped_levels) patch_.level = level;
    choice.dropped_levels = 0;
    const SourceImage mip{.image = Image(source_.level(level)),
                          .colour_space = map.colour_space,
                          .description = map.description,
                          .alpha_is_guessed = map.alpha_is_guessed};
    texels_ += mip.image.size().area();
    decode_finished(store_map(mip, choice, {.stop = stop_}), std::max(budget, most_decoded / 16));
  }

  [[nodiscard]] std::size_t texels_encoded() const { return texels_; }
  [[nodiscard]] Patch take() { return std::move(patch_); }

 private:
  [[nodiscard]] std::size_t cost(Extent size) const {
    return size.area() * preview_cost(source_, patch_.spec, patch_.level);
  }

  /// The patch's region of its first level.
  Image decoded(bool estimates) {
    texels_ += cost(patch_.region.size);
    if (!estimates) return preview_level(source_, patch_.spec, patch_.level, job_);
    Preview made = make_preview(source_, patch_.spec, patch_.region, patch_.level, job_);
    patch_.estimate = made.estimate;
    return std::move(made.decoded);
  }

  const PreviewSource& source_;
  Patch patch_;
  Sight sight_;
  Job job_;
  std::stop_token stop_;
  int count_;
  std::size_t texels_ = 0;
};

/// What one preview is made from.
struct Order {
  std::shared_ptr<const Subject> subject;
  MapFormats formats;
  Sight sight;
  /// These two may be null.
  std::shared_ptr<const Encoding> finished;
  std::shared_ptr<const SidePreview> before;
  std::size_t budget = 0;

  /// The image's texture, if it needs no encoding. A picture alone is always encoded, for its estimates.
  [[nodiscard]] const Texture* texture_of(std::size_t image) const {
    if (!formats[image]) return subject->images[image]->stored.get();
    return finished && formats.size() > 1 && finished->asked[image] == formats[image]
               ? finished->textures[image].get()
               : nullptr;
  }

  [[nodiscard]] bool keeps_patch(std::size_t image) const {
    if (!before || before->sight != sight) return false;
    const std::optional<MapFormat>& old = before->formats[image];
    const std::optional<MapFormat>& now = formats[image];
    return old == now ||
           (old && now && old->allotment && now->allotment && old->allotment->looks_like(*now->allotment));
  }
};

/// Adds to `texels` how many it encodes.
Patch patch_of(const Order& order, const PreviewSource& source, std::size_t image,
               const EncodeOptions& options, std::size_t& texels) {
  const Texture* texture = order.texture_of(image);
  Maker maker(source, texture ? texture->spec : order.formats[image]->spec, order.sight, options);
  if (texture) {
    maker.decode_finished(*texture, most_decoded / (order.sight.flat ? 1 : order.formats.size()));
    return maker.take();
  }
  std::size_t changed = 0;
  for (std::size_t i = 0; i < order.formats.size(); ++i) changed += order.texture_of(i) ? 0 : 1;
  const std::size_t budget = order.sight.flat ? order.budget : budget_of_each(order.budget, changed);
  const std::optional<Allotment>& share = order.formats[image]->allotment;
  if (share && (share->choice.dropped_levels > 0 || share->choice.swizzle != no_swizzle)) {
    maker.encode_choice(*order.subject->images[image], share->choice, budget);
  } else if (order.sight.flat) {
    maker.encode_flat(budget);
  } else {
    maker.encode_mipped(budget, std::cmp_equal(image, order.sight.image));
  }
  texels += maker.texels_encoded();
  return maker.take();
}

std::vector<PreviewSource> sources_of(const Subject& subject, const Previewer::Mips& mips) {
  std::vector<PreviewSource> sources;
  sources.reserve(mips.size());
  for (std::size_t i = 0; i < mips.size(); ++i)
    sources.emplace_back(mips[i], subject.images[i]->described().description);
  return sources;
}

}  // namespace

void Previewer::follow(const std::shared_ptr<const Subject>& subject, const Mips& mips,
                       const MapFormats& formats, const Sight& sight,
                       const std::shared_ptr<const Encoding>& finished,
                       const std::optional<Measurement>& last) {
  if (busy() || asked_ == std::pair(formats, sight)) return;
  const std::optional<MapFormat>& format = formats[sight.image];
  if (latest_ && format && latest_->judged().spec.name() != format->spec.name()) budget_ = first_budget;
  if (latest_ && latest_->sight.image != sight.image) bias_.reset();
  asked_ = {formats, sight};
  running_ = true;
  const auto job = [this, order = Order{subject, formats, sight, finished, latest_, budget_}, mips, last,
                    known = sources_, known_bias = bias_](const Worker::Link& link) {
    const auto sources = known ? known : std::make_shared<const Sources>(sources_of(*order.subject, mips));
    const EncodeOptions options{.stop = link.stop()};
    try {
      const auto preview = std::make_shared<SidePreview>(SidePreview{order.formats, order.sight});
      std::optional<Bias> bias = known_bias;
      std::size_t texels = 0;
      double seconds = 0;
      for (std::size_t i = 0; i < sources->size(); ++i) {
        std::shared_ptr<const Patch>& kept = preview->patches.emplace_back();
        if (order.keeps_patch(i)) kept = order.before->patches[i];
        if (kept || (order.sight.flat && std::cmp_not_equal(i, order.sight.image))) continue;
        const Stopwatch watch;
        Patch patch = patch_of(order, (*sources)[i], i, options, texels);
        if (!order.texture_of(i)) seconds += watch.seconds();
        if (std::optional<Estimate>& estimate = patch.estimate) {
          if (!bias && last && last->spec.name() == patch.spec.name() && estimate->is_sampled)
            bias = bias_of((*sources)[i], *last, Job(options));
          if (bias) estimate = corrected(*estimate, patch.spec, *bias);
        }
        kept = std::make_shared<const Patch>(std::move(patch));
      }
      link.deliver([this, sources, bias, preview, seconds, texels](State&) {
        running_ = false;
        sources_ = sources;
        bias_ = bias;
        latest_ = preview;
        if (texels > 0) pace(texels, seconds);
      });
    } catch (const Error&) {
      return;  // The finishing encode meets the same error, and reports it with the file's name.
    }
  };
  worker_.start("Previewing", job);
}

void Previewer::pace(std::size_t texels, double seconds) {
  // Between `quick` and `slow` the budget stays, so that the previewed part does not flicker in size.
  constexpr double quick = 0.05;
  constexpr double aim = 0.07;
  constexpr double slow = 0.1;
  // Less would be too little to judge by, and save little: the sample for the figures is as large.
  constexpr std::size_t least = Extent{256, 256}.area();
  const auto suited = static_cast<std::size_t>(static_cast<double>(texels) * std::min(aim / seconds, 2.0));
  if (seconds < quick) budget_ = std::max(budget_, suited);
  if (seconds < slow) return;
  // A step is at most a halving, or one stall of the machine would spoil the previews after it.
  budget_ = std::min(budget_, std::max({suited, budget_ / 2, least}));
}

void Previewer::clear() {
  worker_.cancel();
  asked_.reset();
  sources_ = nullptr;
  bias_.reset();
  latest_ = nullptr;
}

}  // namespace wavetex::app
