// The BC6H encoder. Each SIMD lane holds a block, and errors are weighted as source-inl.hpp tells.
//
//   encode_one_subset   Every block, as one line with 4-bit indices. In real time its ends are those of the
//                       block's principal axis. `Quality::best` refits and polishes them.
//   encode_two_subsets  Only the blocks that the first left with enough error. In real time, the partition of
//                       least estimated error, fitted once. `Quality::best` fits the three most promising,
//                       refits the winner in two modes, and polishes it.
//
// shaders/encode/bc6h.glsl takes the real-time steps.

#include "codecs/formats/bc6h/encode.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "codecs/core/bulk_memory.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/bc6h/block.hpp"
#include "codecs/formats/bc6h/tuning.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codecs/formats/bc6h/encode.cpp"
#include <hwy/foreach_target.h>

#include "codecs/formats/bc6h/endpoints-inl.hpp"
#include "codecs/formats/bc6h/pack-inl.hpp"
#include "codecs/formats/bc6h/ranking-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::bc6h::HWY_NAMESPACE {
namespace {

/// One way to encode a block of a given shape.
template <std::size_t N>
struct Fit {
  Quantiser quantiser;
  Lines<N> codes;
  Steps indices;
  /// Of each subset.
  std::array<Float, N> errors;

  [[nodiscard]] HWY_INLINE Float error() const { return N == 1 ? errors[0] : errors[0] + errors[N - 1]; }

  /// Gives the lanes in which `other` was better.
  HWY_INLINE Mask keep_better(const Fit& other) {
    const Mask better = other.error() < error();
    quantiser = select(better, other.quantiser, quantiser);
    for (std::size_t s = 0; s < N; ++s) codes[s] = select(better, other.codes[s], codes[s]);
    indices = select(better, other.indices, indices);
    errors = select(better, other.errors, errors);
    return better;
  }
};

template <std::size_t N>
Fit<N> round_lines(const Source& source, const Shape<N>& shape, const IdealLines<N>& ideal,
                   const Quantiser& quantiser) {
  const Codes codes(source, quantiser);
  Fit<N> fit;
  fit.quantiser = quantiser;
  fit.codes = quantise(ideal, codes, quantiser);
  fit.errors = choose_indices(source, shape, codes.values_of(fit.codes), fit.indices);
  return fit;
}

template <std::size_t N>
Fit<N> round_lines(const Source& source, const Shape<N>& shape, const IdealLines<N>& ideal) {
  return round_lines(source, shape, ideal, choose_mode(ideal.lines));
}

/// Fits new lines to the indices, and tries them in the fit's mode and in the next most likely precision.
template <std::size_t N>
void refit(const Source& source, const Shape<N>& shape, Fit<N>& fit) {
  const IdealLines<N> ideal = fit_lines(source, shape, fit.indices);
  const Quantiser same = fit.quantiser;
  fit.keep_better(round_lines(source, shape, ideal, same));
  fit.keep_better(round_lines(source, shape, ideal, choose_mode(ideal.lines, same.step)));
}

/// Moves each end by one code, in all channels and then in each, and keeps the moves that lower the error. A
/// subset's error depends on its own line alone, so one choice of indices judges a move in each subset.
template <std::size_t N>
void polish(const Source& source, const Shape<N>& shape, Fit<N>& fit) {
  const Codes codes(source, fit.quantiser);
  for (const int channels : {0b111, 0b001, 0b010, 0b100}) {
    for (int move = 0; move < 4; ++move) {
      Lines<N> trial = fit.codes;
      for (std::size_t s = 0; s < N; ++s) {
        for (std::size_t c = 0; c < 3; ++c) {
          if ((channels >> c & 1) != 0)
            (move < 2 ? trial[s].a : trial[s].b)[c] += move % 2 == 0 ? 1.0F : -1.0F;
        }
      }
      Steps indices;
      const auto errors = choose_indices(source, shape, codes.values_of(trial), indices);
      for (std::size_t s = 0; s < N; ++s) {
        Lines<N> moved = fit.codes;
        moved[s] = trial[s];
        const Mask better = (errors[s] < fit.errors[s]) & codes.holds(moved);
        fit.codes[s] = select(better, trial[s], fit.codes[s]);
        fit.errors[s] = select(better, errors[s], fit.errors[s]);
      }
    }
  }
  fit.errors = choose_indices(source, shape, codes.values_of(fit.codes), fit.indices);
}

/// The blocks of one vector, as scalar code reads them.
struct Encoded {
  std::array<float, lanes> errors;
  std::array<std::array<std::uint8_t, block_bytes>, lanes> blocks;

  template <std::size_t N>
  Encoded(const Shape<N>& shape, const Fit<N>& fit) {
    Words words = pack_endpoints(fit.quantiser.mode, fit.codes);
    pack_indices(words, shape, fit.indices);
    store_blocks(words, blocks[0].data());
    store(fit.error(), errors.data());
  }
};

Encoded encode_one_subset(const Source& source, Quality quality) {
  const Shape<1> shape;
  const IdealLines<1> span{{turned_span(source, spread_of(source.values), Whole(), source.values[0])},
                           {Colour<3>{0, 0, 0}}};
  Fit<1> fit = round_lines(source, shape, span);
  if (quality == Quality::realtime) return {shape, fit};
  // One colour is exact already. A search would only find values that look nearer until the decoder rounds
  // them.
  Fit<1> exact = fit;
  Float variation = 0;
  for (const Colour<3>& value : source.values) variation += dot(value, value);
  exact.errors[0] = select(variation == Float(0), Float(-1), Float(1e30F));
  refit(source, shape, fit);
  refit(source, shape, fit);
  polish(source, shape, fit);
  fit.keep_better(exact);
  return {shape, fit};
}

Fit<2> fit_partition(const Source& source, const Shape<2>& shape, const Spread<3>& whole) {
  return round_lines(source, shape, fit_lines(source, shape, first_indices(source, shape, whole)));
}

Encoded encode_two_subsets(const Source& source, Quality quality) {
  const Spread<3> whole = spread_of(source.values);
  if (quality == Quality::realtime) {
    const Shape<2> shape(rank_partitions<1>(source)[0]);
    return {shape, fit_partition(source, shape, whole)};
  }
  const auto partitions = rank_partitions<3>(source);
  Int winner = partitions[0];
  Fit<2> fit = fit_partition(source, Shape<2>(winner), whole);
  for (const Int partition : std::span(partitions).subspan(1))
    winner = select(fit.keep_better(fit_partition(source, Shape<2>(partition), whole)), partition, winner);
  const Shape<2> shape(winner);
  refit(source, shape, fit);
  polish(source, shape, fit);
  return {shape, fit};
}

}  // namespace

void encode_rows(const HdrImage& image, Options options, int first_row, int end_row, std::uint8_t* blocks) {
  const int columns = block_grid(image.size).width;
  const auto bytes_at = [&](Corner corner) {
    return blocks + (std::ptrdiff_t{corner.y / 4} * columns + corner.x / 4) * block_bytes;
  };
  std::vector<Corner> corners;
  corners.reserve(std::size_t{1} * columns * (end_row - first_row));
  for (int row = first_row; row < end_row; ++row) {
    for (int column = 0; column < columns; ++column) corners.push_back({4 * column, 4 * row});
  }
  const auto vector_at = [&](std::size_t first) {
    return std::span(corners).subspan(first, std::min<std::size_t>(lanes, corners.size() - first));
  };

  // The hard blocks move to the front of `corners`, so that the second pass has work in every lane.
  const float hard = block_error_of(options.quality == Quality::best ? best_hard_stops : realtime_hard_stops,
                                    options.is_signed);
  std::vector<float> errors(corners.size());
  std::size_t hard_count = 0;
  for (std::size_t first = 0; first < corners.size(); first += lanes) {
    const auto some = vector_at(first);
    const Encoded encoded = encode_one_subset(Source(image, some, options.is_signed), options.quality);
    for (std::size_t lane = 0; lane < some.size(); ++lane) {
      std::memcpy(bytes_at(some[lane]), &encoded.blocks[lane], block_bytes);
      corners[hard_count] = some[lane];
      errors[hard_count] = encoded.errors[lane];
      hard_count += encoded.errors[lane] > hard ? 1 : 0;
    }
  }
  corners.resize(hard_count);
  for (std::size_t first = 0; first < corners.size(); first += lanes) {
    const auto some = vector_at(first);
    const Encoded encoded = encode_two_subsets(Source(image, some, options.is_signed), options.quality);
    for (std::size_t lane = 0; lane < some.size(); ++lane) {
      if (encoded.errors[lane] < errors[first + lane])
        std::memcpy(bytes_at(some[lane]), &encoded.blocks[lane], block_bytes);
    }
  }
}

}  // namespace wavetex::bc6h::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace wavetex::bc6h {

HWY_EXPORT(encode_rows);

Bytes encode(const HdrImage& image, Options options, const Job& job) {
  // Enough that the second pass seldom runs with idle lanes, and few enough that their texels stay in cache.
  constexpr int blocks_per_task = 1024;
  const Extent grid = block_grid(image.size);
  const int rows = ceil_div(blocks_per_task, grid.width);
  Bytes blocks = bulk_vector<std::uint8_t>(grid.area() * block_bytes);
  job.for_each(ceil_div(grid.height, rows), [&](int task) {
    HWY_DYNAMIC_DISPATCH(encode_rows)
    (image, options, task * rows, std::min((task + 1) * rows, grid.height), blocks.data());
  });
  return blocks;
}

}  // namespace wavetex::bc6h
#endif
