#include "codecs/formats/basis/huffman.hpp"

#include <array>
#include <cstdint>
#include <vector>

#include "codecs/core/bits.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::basis {
namespace {

/// The order in which the lengths of the code of lengths are stored.
constexpr std::array<int, 21> length_code_order{17, 18, 19, 20, 0,  8, 7,  9, 6,  10, 5,
                                                11, 4,  12, 3,  13, 2, 14, 1, 15, 16};

/// The symbols of that code beyond the lengths themselves.
struct LengthRun {
  bool repeats_last;
  int count_bits;
  int least;
};
constexpr std::array<LengthRun, 4> length_runs{{{false, 3, 3}, {false, 7, 11}, {true, 2, 3}, {true, 7, 7}}};

}  // namespace

std::uint32_t BitStream::peek(int count) const { return read_bits(bytes_, position_, count); }

int BitStream::read(int count) {
  const auto value = static_cast<int>(peek(count));
  position_ += count;
  if (position_ > 8 * bytes_.size()) fail(ErrorKind::truncated, "the {} is truncated", what_);
  return value;
}

std::int64_t BitStream::read_chunks(int chunk_bits) {
  std::int64_t value = 0;
  for (int shift = 0; shift < 32; shift += chunk_bits) {
    value |= std::int64_t{read(chunk_bits)} << shift;
    if (read(1) == 0) return value;
  }
  refuse("a run's length has no end");
}

void BitStream::refuse(std::string_view fault) const {
  fail(ErrorKind::corrupt, "the {} is damaged: {}", what_, fault);
}

std::vector<std::uint8_t> HuffmanTable::read_lengths(BitStream& in) {
  const int symbol_count = in.read(14);
  if (symbol_count == 0) return {};
  const int stored = in.read(5);
  if (stored == 0 || stored > std::ssize(length_code_order)) in.refuse("a Huffman table has no valid header");
  std::array<std::uint8_t, length_code_order.size()> code_lengths{};
  for (int i = 0; i < stored; ++i) code_lengths[length_code_order[i]] = to_byte(in.read(3));
  const HuffmanTable length_code(code_lengths, in);

  std::vector<std::uint8_t> lengths;
  while (std::ssize(lengths) < symbol_count) {
    const int symbol = length_code.decode(in);
    if (symbol <= longest_code) {
      lengths.push_back(to_byte(symbol));
      continue;
    }
    const LengthRun& run = length_runs[symbol - longest_code - 1];
    const std::uint8_t length = run.repeats_last && !lengths.empty() ? lengths.back() : 0;
    if (run.repeats_last && length == 0) in.refuse("a Huffman table repeats a length that it lacks");
    lengths.resize(lengths.size() + run.least + in.read(run.count_bits), length);
  }
  if (std::ssize(lengths) > symbol_count) in.refuse("a Huffman table has more lengths than symbols");
  return lengths;
}

HuffmanTable::HuffmanTable(BitStream& in) : HuffmanTable(read_lengths(in), in) {}

HuffmanTable::HuffmanTable(std::span<const std::uint8_t> lengths, const BitStream& in) {
  for (const std::uint8_t length : lengths) ++counts_[length];
  std::array<int, longest_code + 1> places{};
  int place = 0;
  int free_codes = 1;
  for (int length = 1; length <= longest_code; ++length) {
    free_codes = 2 * free_codes - counts_[length];
    if (free_codes < 0) in.refuse("a Huffman table has more codes than its lengths allow");
    places[length] = place;
    place += counts_[length];
  }
  symbols_.resize(place);
  for (std::size_t symbol = 0; symbol < lengths.size(); ++symbol) {
    if (lengths[symbol] > 0) symbols_[places[lengths[symbol]]++] = static_cast<std::uint16_t>(symbol);
  }
}

// The codes of one length are consecutive numbers, and the first of the next length follows them, doubled. So
// `rank`, the bits so far less the first code of their length, says whether they are a code, and which.
int HuffmanTable::decode(BitStream& in) const {
  std::uint32_t bits = in.peek(longest_code);
  int rank = 0;
  int shorter = 0;
  for (int length = 1; length <= longest_code; ++length, bits >>= 1) {
    rank = 2 * rank + static_cast<int>(bits & 1);
    if (rank < counts_[length]) {
      in.read(length);
      return symbols_[shorter + rank];
    }
    rank -= counts_[length];
    shorter += counts_[length];
  }
  in.refuse("it has bits that are no Huffman code");
}

}  // namespace wavetex::basis
