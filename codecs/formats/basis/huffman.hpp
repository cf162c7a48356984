#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "wavetex/texture.hpp"

// BasisLZ's bit streams and Huffman tables, from the appendix "BasisLZ/ETC1S Bitstream Specification" of
// KTX 2.

namespace wavetex::basis {

/// Reads the lowest bit of each byte first.
class BitStream {
 public:
  /// `what` names the data in errors, and must outlive the stream.
  BitStream(ByteSpan bytes, std::string_view what) : bytes_(bytes), what_(what) {}

  /// Up to 16 bits. Bits past the end read as zero.
  [[nodiscard]] std::uint32_t peek(int count) const;
  /// Throws Error{truncated} if fewer bits are left.
  int read(int count);
  /// A number in chunks of `chunk_bits`, lowest first, each followed by a bit that says whether more come.
  std::int64_t read_chunks(int chunk_bits);

  /// Throws Error{corrupt}.
  [[noreturn]] void refuse(std::string_view fault) const;

 private:
  ByteSpan bytes_;
  std::string_view what_;
  std::size_t position_ = 0;
};

/// A canonical code, as in Deflate (RFC 1951, section 3.2.2).
class HuffmanTable {
 public:
  static constexpr int longest_code = 16;

  /// Reads the lengths of the codes, which are themselves coded.
  explicit HuffmanTable(BitStream& in);

  /// Throws Error{corrupt} for bits that are no code.
  int decode(BitStream& in) const;

 private:
  HuffmanTable(std::span<const std::uint8_t> lengths, const BitStream& in);
  static std::vector<std::uint8_t> read_lengths(BitStream& in);

  /// By length: how many codes have it.
  std::array<int, longest_code + 1> counts_{};
  /// In the order of their codes.
  std::vector<std::uint16_t> symbols_;
};

}  // namespace wavetex::basis
