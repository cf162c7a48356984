// The ASTC 4x4 encoder, after chapter 4 of the thesis that astc.hpp names. Each SIMD lane holds a block.
//
// A block has 128 bits to share between its weights (ASTC's selectors) and its endpoints. The encoder tries a
// few ways of sharing them, and `Destination::offer` keeps, lane by lane, whichever has the least error.
//
//   first_pass   A void extent for a solid block. Otherwise one line through luminance, RGB or RGBA.
//   second_pass  Only for blocks that the first left with a large error, gathered so that lanes stay full:
//                two partitions, or a second plane of weights for one channel.
//
// Every try is the same fit: take the principal axis, assign weights, solve the normal equations for the
// endpoints, round them in the best of ASTC's forms (endpoints-inl.hpp), and assign the weights again. In
// real time the number of weight levels follows from the line's length. `Quality::best` tries several.
//
// Where a block's alpha is only 0 and 255, a line that misses it is penalised. That sends the block on to the
// second pass, in which a plane for alpha always keeps it.

#include <array>
#include <cstdint>
#include <utility>

#include "codecs/core/maths.hpp"
#include "codecs/formats/astc/astc.hpp"
#include "codecs/formats/astc/block.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codecs/formats/astc/encode.cpp"
#include <hwy/foreach_target.h>

#include "codecs/formats/astc/endpoints-inl.hpp"
#include "codecs/simd/binary_alpha-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::astc::HWY_NAMESPACE {
namespace {

using HWY_NAMESPACE::select;

/// Candidate partitions split the block across its line, tilted this far along it each way.
constexpr float split_tilt = 0.15F;
/// When partitions are ranked, the share of the scatter along each line that its weights are taken to miss.
constexpr float weight_error_share = 0.04F;

/// How a block's bits are shared between weights and endpoints.
struct Precision {
  Int weight_range;
  Int endpoint_range;
  Float last_step;
  /// The line's length in steps: more than `last_step`, as the middle step is wider than the rest.
  Float length;

  HWY_INLINE static Precision of(int weight_levels, int channels, int partition_count = 1,
                                 bool dual_plane = false) {
    const int weights = range_with(weight_levels);
    const auto last = static_cast<float>(weight_levels - 1);
    return {weights, astc::endpoint_range(weights, channels, partition_count, dual_plane), last,
            last + tables().middle_gap[weights]};
  }
};

HWY_INLINE Precision select(Mask mask, const Precision& yes, const Precision& no) {
  return {select(mask, yes.weight_range, no.weight_range),
          select(mask, yes.endpoint_range, no.endpoint_range), select(mask, yes.last_step, no.last_step),
          select(mask, yes.length, no.length)};
}

/// Each texel's place along the line, from 0 to `precision.length`.
template <std::size_t C>
HWY_INLINE Steps nearest_weights(const Block<C>& block, const Line<C>& line, const Precision& precision) {
  const Ruler<C> ruler(line, precision.length);
  const Float middle = floor(precision.last_step * 0.5F);
  Steps places;
  for (int i = 0; i < 16; ++i) {
    const Float from_first = dot(block[i], ruler.gradient) - ruler.origin;
    const Float from_last = precision.length - from_first;
    const Float steps_in = round(clamp(min(from_first, from_last), 0, middle));
    places[i] = select(from_last < from_first, precision.length - steps_in, steps_in);
  }
  return places;
}

/// The words of a BlockDescription.
struct Description {
  std::array<Int, 14> words;

  HWY_INLINE Description(const Precision& precision, int channels, Mask offsets, int partition_count,
                         Int seed_or_plane) {
    const int mode = channels == 1 ? luminance : channels == 3 ? rgb_direct : rgba_direct;
    words.fill(0);
    words[0] = precision.weight_range | (precision.endpoint_range << 8) |
               (select(offsets, Int(mode + 1), Int(mode)) << 16) | (partition_count << 24);
    words[1] = seed_or_plane;
  }
  template <std::size_t C>
  HWY_INLINE void set_endpoints(std::size_t partition, const Line<C>& stored) {
    for (std::size_t c = 0; c < C; ++c) {
      Int& word = words[2 + 2 * partition + c / 2];
      word = word | (to_int(stored.a[c] + 256 * stored.b[c]) << (c % 2 == 0 ? 0 : 16));
    }
  }
  HWY_INLINE void set_weights(int plane, Steps places, const Precision& precision) {
    const Float steps_per_place = precision.last_step / precision.length;
    for (Float& place : places) place = place * steps_per_place;
    for (int row = 0; row < 4; ++row) words[6 + 4 * plane + row] = pack_steps(places, 4 * row, 4, 8);
  }
};

struct Effort {
  /// Of least squares.
  int rounds;
  /// Whether to try blue contraction and offsets as well as direct endpoints.
  bool every_form;
};

/// One line for each segment.
template <std::size_t C, class Part, std::size_t N>
void try_lines(const Block<C>& block, const std::array<Segment<C, Part>, N>& segments, Int seed,
               const Precision& precision, Effort effort, Mask allowed, Destination to) {
  std::array<Regression<C>, N> fits;
  for (std::size_t i = 0; i < N; ++i) {
    const Segment<C, Part>& segment = segments[i];
    fits[i] = regress(block, segment.spread, nearest_steps(block, segment.span, precision.last_step),
                      precision.last_step, segment.part);
    for (int round = 1; round < effort.rounds; ++round)
      fits[i] = regress(block, segment.spread, nearest_weights(block, fits[i].line(), precision),
                        precision.length, segment.part);
  }
  std::array<Endpoints<C>, N> ends;
  Description description(precision, C,
                          choose_endpoints(fits, precision.endpoint_range, effort.every_form, ends), N, seed);
  Steps places;
  Float error = 0;
  for (std::size_t i = 0; i < N; ++i) {
    const Steps own = nearest_weights(block, ends[i].decoded, precision);
    error += line_error(block, ends[i].decoded, own, precision.length, segments[i].part) +
             binary_alpha_penalty(block, ends[i].decoded, own, precision.length, segments[i].part);
    for (int texel = 0; texel < 16; ++texel)
      places[texel] = i == 0 ? own[texel] : segments[i].part.pick(texel, own[texel], places[texel]);
    description.set_endpoints(i, ends[i].stored);
  }
  description.set_weights(0, places, precision);
  // An error in luminance is one in each of red, green and blue.
  to.offer(allowed, C == 1 ? 3 * error : error, description.words, pack_block<2>);
}

/// A long line wants more weights, and a short one finer endpoints. So slow gradients do not band.
template <std::size_t C>
void try_one_line(const Block<C>& block, Quality quality, Mask allowed, Destination to) {
  const std::array<Segment<C, Whole>, 1> whole{Segment<C, Whole>(block, {}, 1)};
  if constexpr (C == 1) {
    try_lines(block, whole, 0, Precision::of(32, 1), {quality == Quality::best ? 2 : 1, false}, allowed, to);
  } else if (quality == Quality::best) {
    for (const int levels : {C == 3 ? 32 : 8, 24, 16, 12})
      try_lines(block, whole, 0, Precision::of(levels, C), {2, levels > 12 || C == 4}, allowed, to);
  } else {
    const Float length_squared = distance_squared(whole[0].span.a, whole[0].span.b);
    const auto& levels = C == 3 ? rgb_weight_levels : rgba_weight_levels;
    const Precision fine =
        select(length_squared < square(short_line), Precision::of(levels[0], C), Precision::of(levels[1], C));
    try_lines(block, whole, 0, select(length_squared < square(long_line), fine, Precision::of(levels[2], C)),
              {1, false}, allowed, to);
  }
}

/// One channel gets weights of its own.
template <std::size_t C>
void try_two_planes(const Block<C>& block, std::size_t channel, std::initializer_list<int> weight_levels,
                    Effort effort, Mask allowed, Destination to) {
  const auto planes = take_channel(block, channel);
  const Segment<C, Whole> first(planes.first, {}, 1);
  const Segment<1, Whole> second(planes.second, {}, 0);
  for (const int levels : weight_levels) {
    const Precision precision = Precision::of(levels, C, 1, true);
    std::array<Regression<C>, 1> fit{regress(planes.first, first.spread,
                                             nearest_steps(planes.first, first.span, precision.last_step),
                                             precision.last_step)};
    const Line<1> own =
        regress(planes.second, second.spread, nearest_steps(planes.second, second.span, precision.last_step),
                precision.last_step)
            .line();
    // The channel joins the line, running the same way, so that the endpoints are rounded together.
    const Mask falling = brightness(fit[0].slope) < 0;
    const Float start = select(falling, own.b[0], own.a[0]);
    fit[0].slope[channel] = (select(falling, own.a[0], own.b[0]) - start) / precision.last_step;
    fit[0].mean[channel] = start + fit[0].slope[channel] * fit[0].mean_step;
    std::array<Endpoints<C>, 1> ends;
    Description description(precision, C,
                            choose_endpoints(fit, precision.endpoint_range, effort.every_form, ends), 1,
                            static_cast<int>(channel + 1) << 16);

    Line<C> line = ends[0].decoded;
    const Line<1> separate{{std::exchange(line.a[channel], Float(0))},
                           {std::exchange(line.b[channel], Float(0))}};
    const Steps first_places = nearest_weights(planes.first, line, precision);
    const Steps second_places = nearest_weights(planes.second, separate, precision);
    description.set_endpoints(0, ends[0].stored);
    description.set_weights(0, first_places, precision);
    description.set_weights(1, second_places, precision);
    to.offer(allowed,
             line_error(planes.first, line, first_places, precision.length) +
                 line_error(planes.second, separate, second_places, precision.length),
             description.words, pack_block<2>);
  }
}

/// K-means and the lookup table give a partition. Colours that stray from the line suggest others.
template <std::size_t C>
void try_two_partitions(const Block<C>& block, Quality quality, Mask allowed, Destination to) {
  const PartitionTable& table = partitions();
  const Spread<C> spread = spread_of(block);
  const Colour<C> axis = principal_axis(spread, 1);
  const Int clusters = two_means(block, spread, axis);
  if (quality == Quality::realtime) {
    const Int seed = nearest_partition(table, clusters);
    return try_lines(block, split(block, table, seed), seed, Precision::of(partition_weight_levels, C, 2),
                     {1, false}, allowed, to);
  }
  const Colour<C> across = second_axis(spread, axis);
  PartitionRanking<C, 2> ranking;
  for (const Int mask : {clusters, texels_beyond(block, spread.mean, across),
                         texels_beyond(block, spread.mean, along(across, axis, split_tilt)),
                         texels_beyond(block, spread.mean, along(across, axis, -split_tilt))}) {
    for (int choice = 0; choice < PartitionTable::choices; ++choice)
      ranking.consider(block, spread, table, nearest_partition(table, mask, choice), weight_error_share);
  }
  for (std::size_t i = 0; i < ranking.partitions.size(); ++i) {
    const auto segments = split(block, table, ranking.partitions[i]);
    for (const int levels : {C == 3 ? 6 : 4, C == 3 ? 8 : 3, C == 3 ? 4 : 5}) {
      if (i == 0 || levels != 4)
        try_lines(block, segments, ranking.partitions[i], Precision::of(levels, C, 2), {2, true}, allowed,
                  to);
    }
  }
}

Mask is_grey(const Texels& texels) {
  Int tint = 0;
  for (const Int texel : texels) tint = tint | (texel ^ (texel >> 8));
  return (tint & 0xFFFF) == Int(0);
}

}  // namespace

void first_pass(const BlockRun& run, Quality quality, float* errors, std::uint8_t* out) {
  for (int i = 0; i < run.count; i += lanes) {
    const Texels texels = load_texels(run, i);
    const Destination to{errors + i, out + std::ptrdiff_t{16} * i};
    const Mask varied = !(varying_bits(texels) == Int(0));
    to.offer(!varied, 0, std::array<Int, 1>{texels[0]}, pack_void_extent);
    if (!any(varied)) continue;
    const Mask opaque = is_opaque(texels);
    const Mask grey = opaque & is_grey(texels);
    if (any(varied & grey)) try_one_line(channels_of<1>(texels), quality, grey, to);
    if (any(varied & opaque & !grey)) try_one_line(channels_of<3>(texels), quality, opaque & !grey, to);
    if (any(varied & !opaque)) try_one_line(channels_of<4>(texels), quality, !opaque, to);
    // Partitions cannot beat 32 levels of grey by enough to be worth a second pass.
    if (quality == Quality::realtime) store(select(grey, Float(0), load(to.errors)), to.errors);
  }
}

void second_pass(const BlockRun& run, Quality quality, float* errors, std::uint8_t* out) {
  for (int i = 0; i < run.count; i += lanes) {
    const Texels texels = load_texels(run, i);
    const Destination to{errors + i, out + std::ptrdiff_t{16} * i};
    const Mask opaque = is_opaque(texels);
    const Mask translucent = (!opaque) & (load(to.errors) > 0);
    const bool best = quality == Quality::best;
    if (any(opaque)) {
      const Block<3> block = channels_of<3>(texels);
      try_two_partitions(block, quality, opaque, to);
      for (std::size_t channel = 0; best && channel < 3; ++channel)
        try_two_planes(block, channel, {5, 6}, {1, true}, opaque, to);
    }
    if (!any(translucent)) continue;
    const Block<4> block = channels_of<4>(texels);
    try_two_planes(block, 3, {4}, {1, best}, translucent, to);
    if (!best) continue;
    try_two_planes(block, 3, {3, 5}, {1, true}, translucent, to);
    try_two_partitions(block, quality, translucent, to);
  }
}

}  // namespace wavetex::astc::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wavetex::astc {

HWY_EXPORT(first_pass);
HWY_EXPORT(second_pass);

void encode_run(const BlockRun& run, Quality quality, std::uint8_t* out) {
  constexpr float negligible_error = 100;
  encode_in_two_passes(run, quality, quality == Quality::best ? negligible_error : hard_error,
                       HWY_DYNAMIC_DISPATCH(first_pass), HWY_DYNAMIC_DISPATCH(second_pass), out);
}

}  // namespace wavetex::astc
#endif
