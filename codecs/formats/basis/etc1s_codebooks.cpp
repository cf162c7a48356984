#include "codecs/formats/basis/etc1s_codebooks.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/basis/huffman.hpp"
#include "codecs/formats/etc/colour_block.hpp"

namespace wavetex::basis {
namespace {

/// Each entry is coded as its difference from the last, modulo the range.
std::vector<Endpoint> read_endpoints(BitStream in, int count) {
  const std::array colour_deltas{HuffmanTable(in), HuffmanTable(in), HuffmanTable(in)};
  const HuffmanTable table_deltas(in);
  const bool is_grey = in.read(1) == 1;
  std::vector<Endpoint> endpoints;
  Endpoint endpoint{{16, 16, 16}, 0};
  while (std::ssize(endpoints) < count) {
    endpoint.table = to_byte((endpoint.table + table_deltas.decode(in)) % 8);
    for (int channel = 0; channel < (is_grey ? 1 : 3); ++channel) {
      std::uint8_t& value = endpoint.base[channel];
      // Dark, middling and light values each have a code of their own.
      const HuffmanTable& deltas = colour_deltas[value <= 9 ? 0 : value <= 21 ? 1 : 2];
      value = to_byte((value + deltas.decode(in)) % 32);
    }
    if (is_grey) endpoint.base[1] = endpoint.base[2] = endpoint.base[0];
    endpoints.push_back(endpoint);
  }
  return endpoints;
}

/// Each row is either raw, or coded as the bits in which it differs from the last entry's.
std::vector<Selectors> read_selectors(BitStream in, int count) {
  if (in.read(2) != 0) {
    fail(ErrorKind::unsupported,
         "ETC1S with the built-in selector codebook of early Basis Universal cannot be decoded by wavetex");
  }
  std::optional<HuffmanTable> changes;
  if (const bool is_raw = in.read(1) == 1; !is_raw) changes.emplace(in);
  std::vector<Selectors> selectors;
  Selectors entry;
  while (std::ssize(selectors) < count) {
    for (std::uint8_t& row : entry.rows)
      row = static_cast<std::uint8_t>(changes && !selectors.empty() ? row ^ changes->decode(in) : in.read(8));
    selectors.push_back(entry);
  }
  return selectors;
}

}  // namespace

std::uint8_t Endpoint::value(int channel, int selector) const {
  const auto [small, large] = etc::intensity_steps[table];
  return to_byte(widen_to_byte(base[channel], 5) + std::array{-large, -small, small, large}[selector]);
}

Codebooks read_codebooks(const GlobalData& global) {
  return {read_endpoints({global.endpoints, "ETC1S endpoint codebook"}, global.endpoint_count),
          read_selectors({global.selectors, "ETC1S selector codebook"}, global.selector_count)};
}

}  // namespace wavetex::basis
