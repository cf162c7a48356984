// Follows "ETC1S Slice Decoding" in the KTX 2 specification, for frames that stand alone.

#include "codecs/formats/basis/etc1s_slice.hpp"

#include <cstdint>
#include <utility>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/formats/basis/huffman.hpp"

namespace wavetex::basis {
namespace {

/// Of predictions, and of selectors.
constexpr int shortest_run = 3;

/// In the order in which they are stored.
struct SliceTables {
  HuffmanTable predictions;
  HuffmanTable endpoint_deltas;
  HuffmanTable selectors;
  HuffmanTable selector_runs;
  int history_size;

  explicit SliceTables(BitStream in)
      : predictions(in), endpoint_deltas(in), selectors(in), selector_runs(in), history_size(in.read(13)) {}
};

/// Where a block's endpoint comes from.
enum class Prediction { left, above, above_left, delta };

/// One symbol has two bits for each of 2x2 blocks, in row order.
class PredictionReader {
 public:
  PredictionReader(const HuffmanTable& table, int width) : table_(table), groups_(ceil_div(width, 2)) {}

  Prediction next(BitStream& in, int x, int y) {
    if (x % 2 == 0 && y % 2 == 0) groups_[x / 2] = next_group(in);
    return static_cast<Prediction>(groups_[x / 2] >> (y % 2 * 4 + x % 2 * 2) & 3);
  }

 private:
  static constexpr int repeat_symbol = 256;

  int next_group(BitStream& in) {
    if (repeats_ == 0) {
      const int symbol = table_.decode(in);
      if (symbol > repeat_symbol) in.refuse("it has a prediction that means nothing");
      if (symbol < repeat_symbol) return last_ = symbol;
      repeats_ = shortest_run + in.read_chunks(4);
    }
    --repeats_;
    return last_;
  }

  const HuffmanTable& table_;
  std::vector<int> groups_;
  int last_ = 0;
  std::int64_t repeats_ = 0;
};

/// A symbol is an entry of the codebook, or after those a place in a history of recent ones, or after those a
/// run of the history's first. New entries overwrite its second half in turn, and one that is used again
/// moves halfway to the front.
class SelectorReader {
 public:
  SelectorReader(const SliceTables& tables, int entry_count)
      : tables_(tables),
        entry_count_(entry_count),
        history_(tables.history_size),
        oldest_(history_.size() / 2) {}

  int next(BitStream& in) {
    if (repeats_ == 0) {
      const int symbol = tables_.selectors.decode(in);
      if (symbol < entry_count_) return remember(symbol);
      if (symbol != entry_count_ + tables_.history_size) return recall(in, symbol - entry_count_);
      const int length = tables_.selector_runs.decode(in);
      repeats_ = shortest_run + (length == long_run_symbol ? in.read_chunks(7) : length);
    }
    --repeats_;
    return recall(in, 0);
  }

 private:
  static constexpr int long_run_symbol = 63;

  int remember(int entry) {
    if (history_.empty()) return entry;
    history_[oldest_] = entry;
    if (++oldest_ == history_.size()) oldest_ = history_.size() / 2;
    return entry;
  }

  int recall(const BitStream& in, int place) {
    if (place >= std::ssize(history_)) in.refuse("a block's selectors are not in their history");
    std::swap(history_[place], history_[place / 2]);
    return history_[place / 2];
  }

  const SliceTables& tables_;
  int entry_count_;
  std::vector<int> history_;
  std::size_t oldest_;
  std::int64_t repeats_ = 0;
};

}  // namespace

void read_slice(ByteSpan slice, const GlobalData& global, Extent grid, const RowVisitor& visit) {
  const SliceTables tables({global.tables, "ETC1S set of Huffman tables"});
  BitStream in(slice, "ETC1S slice");
  PredictionReader predictions(tables.predictions, grid.width);
  SelectorReader selectors(tables, global.selector_count);
  std::vector<BlockEntries> row(grid.width);
  std::vector<BlockEntries> row_above(grid.width);
  int endpoint = 0;
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      const Prediction prediction = predictions.next(in, x, y);
      if (prediction == Prediction::delta) {
        endpoint += tables.endpoint_deltas.decode(in);
        if (endpoint >= global.endpoint_count) endpoint -= global.endpoint_count;
      } else {
        const int from_x = prediction == Prediction::above ? x : x - 1;
        const bool from_above = prediction != Prediction::left;
        if (from_x < 0 || (from_above && y == 0)) in.refuse("a block is predicted from outside the image");
        endpoint = (from_above ? row_above : row)[from_x].endpoint;
      }
      const int entry = selectors.next(in);
      if (endpoint >= global.endpoint_count || entry >= global.selector_count)
        in.refuse("a block is not in the codebooks");
      row[x] = {static_cast<std::uint16_t>(endpoint), static_cast<std::uint16_t>(entry)};
    }
    visit(y, row);
    std::swap(row, row_above);
  }
}

}  // namespace wavetex::basis
