#include "tests/support/made_basis.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <random>
#include <string_view>
#include <utility>

#include "codecs/containers/container.hpp"
#include "codecs/containers/ktx_values.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/registry.hpp"

namespace wavetex::testing {
namespace {

struct Bits {
  Bytes bytes;
  std::size_t count = 0;

  void put(int value, int width) {
    for (int bit = 0; bit < width; ++bit, ++count) {
      if (count % 8 == 0) bytes.push_back(0);
      bytes.back() |= (value >> bit & 1) << count % 8;
    }
  }
  /// A Huffman code goes highest bit first.
  void put_code(int code, int width) {
    while (width-- > 0) put(code >> width, 1);
  }
  void put_chunks(int value, int width) {
    for (; value >> width != 0; value >>= width) put(value | 1 << width, width + 1);
    put(value, width + 1);
  }
};

/// A canonical code in which every other group of `group` symbols is a bit longer, with `unused` more symbols
/// that have no code.
class Code {
 public:
  Code(int symbols, int group, int unused = 0) : lengths_(symbols + unused), codes_(symbols) {
    const int shortest = static_cast<int>(std::bit_width(static_cast<unsigned>(symbols)));
    int next = 0;
    for (int longer = 0; longer < 2; ++longer, next *= 2) {
      for (int symbol = 0; symbol < symbols; ++symbol) {
        if (symbol / group % 2 == longer) continue;
        lengths_[symbol] = shortest + longer;
        codes_[symbol] = next++;
      }
    }
  }

  void put(Bits& out, int symbol) const { out.put_code(codes_[symbol], lengths_[symbol]); }

  /// All 21 symbols of the code of lengths get 5 bits, so each one's code is its number.
  void put_table(Bits& out) const {
    out.put(static_cast<int>(lengths_.size()), 14);
    out.put(21, 5);
    for (int i = 0; i < 21; ++i) out.put(5, 3);
    for (int at = 0, run = 0; at < std::ssize(lengths_); at += run) {
      const int length = lengths_[at];
      for (run = 1; run < 134 && at + run < std::ssize(lengths_) && lengths_[at + run] == length;) ++run;
      if (run < 3 || (length > 0 && (at == 0 || lengths_[at - 1] != length))) {
        run = 1;
        out.put_code(length, 5);
      } else if (length == 0) {
        out.put_code(run < 11 ? 17 : 18, 5);
        run < 11 ? out.put(run - 3, 3) : out.put(run - 11, 7);
      } else {
        out.put_code(run < 7 ? 19 : 20, 5);
        run < 7 ? out.put(run - 3, 2) : out.put(run - 7, 7);
      }
    }
  }

 private:
  std::vector<int> lengths_;
  std::vector<int> codes_;
};

constexpr int endpoint_count = 23;
constexpr int selector_count = 37;

class Etc1sWriter {
 public:
  explicit Etc1sWriter(const MadeEtc1s& made)
      : made_(made), random_(made.seed), selector_code_(selector_count + made.history_size + 1, 5) {}

  Bytes endpoint_codebook() {
    const std::array colour_codes{Code(32, 1), Code(32, 5, 4), Code(32, 9, 20)};
    const Code table_code(8, 2);
    Bits out;
    for (const Code& code : colour_codes) code.put_table(out);
    table_code.put_table(out);
    out.put(made_.grey_endpoints ? 1 : 0, 1);
    std::array last{16, 16, 16, 0};
    for (auto& endpoint : endpoints_) {
      endpoint = {below(32), below(32), below(32), below(8)};
      if (made_.grey_endpoints) endpoint[1] = endpoint[2] = endpoint[0];
      table_code.put(out, (endpoint[3] - last[3]) & 7);
      for (int c = 0; c < (made_.grey_endpoints ? 1 : 3); ++c)
        colour_codes[last[c] < 10 ? 0 : last[c] < 22 ? 1 : 2].put(out, (endpoint[c] - last[c]) & 31);
      last = endpoint;
    }
    return out.bytes;
  }

  Bytes selector_codebook() {
    const Code code(256, 100);
    Bits out;
    out.put(made_.raw_selectors ? 4 : 0, 3);
    if (!made_.raw_selectors) code.put_table(out);
    for (int i = 0; i < selector_count; ++i) {
      for (int y = 0; y < 4; ++y) {
        const int row = selectors_[i][y] = below(256);
        made_.raw_selectors || i == 0 ? out.put(row, 8) : code.put(out, row ^ selectors_[i - 1][y]);
      }
    }
    return out.bytes;
  }

  [[nodiscard]] Bytes tables() const {
    Bits out;
    for (const Code* code : {&prediction_code_, &delta_code_, &selector_code_, &run_code_})
      code->put_table(out);
    out.put(made_.history_size, 13);
    return out.bytes;
  }

  /// Also paints what it stands for.
  Bytes slice(Image& image) {
    const Extent grid = block_grid(image.size());
    const Extent groups = block_grid(grid, {2, 2});
    const std::vector<int> symbols = prediction_symbols(groups);
    history_.assign(made_.history_size, 0);
    rover_ = made_.history_size / 2;
    selector_run_ = prediction_run_ = 0;
    Bits out;
    std::vector<int> chosen;
    for (int i = 0; i < grid.width * grid.height; ++i) {
      const int x = i % grid.width;
      const int y = i / grid.width;
      const int group = y / 2 * groups.width + x / 2;
      if (x % 2 == 0 && y % 2 == 0) put_prediction(out, symbols, group);
      const int prediction = symbols[group] >> 2 * (2 * (y % 2) + x % 2) & 3;
      chosen.push_back(prediction == 3 ? below(endpoint_count)
                                       : chosen[i - std::array{1, grid.width, grid.width + 1}[prediction]]);
      if (prediction == 3)
        delta_code_.put(out, modulo(chosen[i] - (i > 0 ? chosen[i - 1] : 0), endpoint_count));
      paint(image, x, y, endpoints_[chosen[i]], selectors_[put_selector(out)]);
    }
    return out.bytes;
  }

 private:
  int below(int limit) { return static_cast<int>(random_() % limit); }

  /// Blocks on the top and left edges take a delta, unless they have the neighbour that they name.
  std::vector<int> prediction_symbols(Extent groups) {
    std::vector<int> symbols;
    for (int i = 0; i < groups.width * groups.height; ++i) {
      int symbol = i > 0 && below(8) > 0 ? symbols.back() : below(256);
      for (int block = 0; block < 4; ++block) {
        const int prediction = symbol >> 2 * block & 3;
        const bool at_left = i % groups.width == 0 && block % 2 == 0;
        const bool at_top = i < groups.width && block < 2;
        if ((at_left && prediction != 1) || (at_top && prediction != 0)) symbol |= 3 << 2 * block;
      }
      symbols.push_back(symbol);
    }
    return symbols;
  }

  void put_prediction(Bits& out, const std::vector<int>& symbols, int group) {
    if (prediction_run_-- > 0) return;
    int run = 0;
    while (group > 0 && group + run < std::ssize(symbols) && symbols[group + run] == symbols[group - 1])
      ++run;
    prediction_code_.put(out, run < 3 ? symbols[group] : 256);
    if (run >= 3) out.put_chunks(run - 3, 4);
    prediction_run_ = run < 3 ? 0 : run - 1;
  }

  int put_selector(Bits& out) {
    if (selector_run_ > 0) return --selector_run_, history_[0];
    const int choice = history_.empty() ? 0 : below(100);
    if (choice < 60) {
      const int entry = below(selector_count);
      selector_code_.put(out, entry);
      if (!history_.empty()) history_[rover_++] = entry;
      if (rover_ == made_.history_size) rover_ = made_.history_size / 2;
      return entry;
    }
    if (choice < 96) {
      const int place = below(made_.history_size);
      const int entry = history_[place];
      selector_code_.put(out, selector_count + place);
      std::swap(history_[place], history_[place / 2]);
      return entry;
    }
    const int extra = below(choice == 99 ? 200 : 8);
    selector_code_.put(out, selector_count + made_.history_size);
    run_code_.put(out, std::min(extra, 63));
    if (extra >= 63) out.put_chunks(extra, 7);
    selector_run_ = extra + 2;
    return history_[0];
  }

  static void paint(Image& image, int block_x, int block_y, std::array<int, 4> endpoint,
                    std::array<int, 4> rows) {
    constexpr std::array small{2, 5, 9, 13, 18, 24, 33, 47};
    constexpr std::array large{8, 17, 29, 42, 60, 80, 106, 183};
    const int table = endpoint[3];
    const std::array steps{-large[table], -small[table], small[table], large[table]};
    for (int y = 4 * block_y; y < std::min(4 * block_y + 4, image.height()); ++y) {
      for (int x = 4 * block_x; x < std::min(4 * block_x + 4, image.width()); ++x) {
        for (int c = 0; c < 3; ++c)
          image.at(x, y)[c] =
              to_byte((endpoint[c] << 3 | endpoint[c] >> 2) + steps[rows[y % 4] >> 2 * (x % 4) & 3]);
      }
    }
  }

  const MadeEtc1s& made_;
  std::mt19937 random_;
  std::array<std::array<int, 4>, endpoint_count> endpoints_{};
  std::array<std::array<int, 4>, selector_count> selectors_{};
  Code prediction_code_{257, 40};
  Code delta_code_{endpoint_count, 3};
  Code selector_code_;
  Code run_code_{64, 8};
  std::vector<int> history_;
  int rover_ = 0;
  int selector_run_ = 0;
  int prediction_run_ = 0;
};

}  // namespace

Bytes MadeKtx2::with(const std::vector<Bytes>& levels, const Bytes& global_data) const {
  ByteWriter descriptor;
  descriptor.u64(28 + 16 * channels.size());
  descriptor.u16(2);
  descriptor.u16(24 + 16 * channels.size());
  for (const int byte : {int{model}, 1, colour_space == ColourSpace::srgb ? 2 : 1, 0, 3, 3, 0, 0})
    descriptor.u8(byte);
  descriptor.u64(0);
  for (const std::uint32_t channel : channels)
    descriptor.write(std::array{channel << 24, 0U, 0U, UINT32_MAX});
  ByteWriter values;
  write_ktx_value(values, "KTXswizzle", swizzle);

  ByteWriter out;
  out.append(bytes_of(std::string_view("\xABKTX 20\xBB\r\n\x1A\n")));
  out.write(std::array{0, 1, size.width, size.height, 0});
  out.write(std::array{layers, faces, static_cast<std::uint32_t>(levels.size()), scheme});
  std::size_t at = 80 + 24 * levels.size();
  for (const std::size_t bytes : {descriptor.size(), values.size()}) {
    out.u32(std::exchange(at, at + bytes));
    out.u32(bytes);
  }
  out.write(std::array<std::uint64_t, 2>{std::exchange(at, at + global_data.size()), global_data.size()});
  for (const Bytes& level : levels)
    out.write(std::array<std::uint64_t, 3>{std::exchange(at, at + level.size()), level.size(), 0});
  for (const ByteSpan part : {descriptor.view(), values.view(), ByteSpan(global_data)}) out.append(part);
  for (const Bytes& level : levels) out.append(level);
  return out.finish();
}

MadeEtc1s::Result MadeEtc1s::make() const {
  Etc1sWriter writer(*this);
  const std::array streams{writer.endpoint_codebook(), writer.selector_codebook(), writer.tables()};
  ByteWriter global;
  global.u16(endpoint_count);
  global.u16(selector_count);
  for (const Bytes& stream : streams) global.u32(stream.size());
  global.u32(0);
  Result result;
  result.stored.resize(std::size_t{header.faces} * std::max(header.layers, 1U));
  std::vector<Bytes> coded_levels;
  for (int level = 0; level < levels; ++level) {
    ByteWriter coded;
    for (std::vector<Image>& stored : result.stored) {
      global.u32(&stored == result.stored.data() ? 0 : flags);
      Image& colour = stored.emplace_back(level_extent(header.size, level));
      Image alpha(colour.size(), {255, 255, 255});
      for (std::size_t i = 0; i < 2; ++i) {
        const Bytes slice = i < header.channels.size() ? writer.slice(i == 0 ? colour : alpha) : Bytes();
        global.u32(slice.empty() ? 0 : coded.size());
        global.u32(slice.size());
        coded.append(slice);
      }
      for (std::size_t i = 0; i < colour.texels().size(); ++i) colour.texels()[i].a = alpha.texels()[i].g;
    }
    coded_levels.push_back(coded.finish());
  }
  for (const Bytes& stream : streams) global.append(stream);
  result.file = header.with(coded_levels, global.finish());
  return result;
}

const std::vector<std::string>& decode_only_variants() {
  static const std::vector<std::string> variants = [] {
    std::vector<std::string> all;
    for (const Format& format : decode_only_formats()) {
      if (format.variants.empty()) all.emplace_back(format.name);
      all.insert(all.end(), format.variants.begin(), format.variants.end());
    }
    return all;
  }();
  return variants;
}

Texture random_texture(const Spec& spec, Extent size, bool mips, int seed) {
  const int levels = mips ? full_level_count(size) : 1;
  const StandardForm& form = *standard_form(spec);
  const MadeKtx2 header{.size = size, .model = form.colour_model, .channels = form.sample_channels};
  if (!format_of(spec).layout) {
    MadeEtc1s made{.header = header, .levels = levels, .seed = seed};
    made.header.scheme = 1;
    return read_texture(made.make().file).texture;
  }
  std::mt19937 random(seed);
  Texture texture{spec, size, ColourSpace::linear, {}};
  for (int level = 0; level < levels; ++level) {
    Bytes& blocks =
        texture.levels.emplace_back(format_of(spec).layout(spec).level_bytes(level_extent(size, level)));
    std::ranges::generate(blocks, [&] { return static_cast<std::uint8_t>(random()); });
  }
  // Its file gives UASTC the swizzle of its layout.
  return header.model == MadeKtx2{}.model ? read_texture(header.with(texture.levels)).texture : texture;
}

}  // namespace wavetex::testing
