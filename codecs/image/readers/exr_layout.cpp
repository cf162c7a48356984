#include "codecs/image/readers/exr_layout.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <string_view>
#include <utility>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/readers/readers.hpp"

namespace wavetex::exr {
namespace {

constexpr std::string_view what = "OpenEXR file";

std::string next_name(ByteReader& in) {
  std::string name;
  for (std::uint8_t letter = in.u8(); letter != 0; letter = in.u8()) name += static_cast<char>(letter);
  return name;
}

/// What decides how much memory a part takes.
struct Part {
  Extent size;
  Extent tile;
  /// Of all channels. One that is subsampled counts by its share.
  double texel_bytes = 0;
  int compression = 0;
};

double texel_bytes_in(ByteReader channels) {
  constexpr int half_type = 1;
  double bytes = 0;
  while (!next_name(channels).empty()) {
    const auto [type, flags, x_sampling, y_sampling] = channels.read<std::array<std::int32_t, 4>>();
    bytes += (type == half_type ? 2.0 : 4.0) / std::max(x_sampling, 1) / std::max(y_sampling, 1);
  }
  return bytes;
}

/// The library reads a type of fixed size whatever size it claims, and would then see other attributes than
/// those that were checked.
void check_attribute_size(std::string_view type, std::size_t size) {
  static const std::map<std::string_view, std::size_t> sizes{{"box2f", 16},
                                                             {"box2i", 16},
                                                             {"chromaticities", 32},
                                                             {"compression", 1},
                                                             {"deepImageState", 1},
                                                             {"double", 8},
                                                             {"envmap", 1},
                                                             {"float", 4},
                                                             {"int", 4},
                                                             {"keycode", 28},
                                                             {"lineOrder", 1},
                                                             {"m33d", 72},
                                                             {"m33f", 36},
                                                             {"m44d", 128},
                                                             {"m44f", 64},
                                                             {"rational", 8},
                                                             {"tiledesc", 9},
                                                             {"timecode", 8},
                                                             {"v2d", 16},
                                                             {"v2f", 8},
                                                             {"v2i", 8},
                                                             {"v3d", 24},
                                                             {"v3f", 12},
                                                             {"v3i", 12}};
  if (const auto known = sizes.find(type); known != sizes.end() && known->second != size)
    fail(ErrorKind::corrupt, "the OpenEXR file is damaged: a {} attribute has {} bytes", type, size);
}

Part read_part(ByteReader& in) {
  Part part;
  for (std::string name = next_name(in); !name.empty(); name = next_name(in)) {
    const std::string type = next_name(in);
    ByteReader value(in.take(in.u32()), what);
    check_attribute_size(type, value.remaining());
    if (name == "dataWindow") {
      const auto [left, top, right, bottom] = value.read<std::array<std::int32_t, 4>>();
      part.size = checked_extent(std::int64_t{right} - left + 1, std::int64_t{bottom} - top + 1);
    } else if (name == "tiles") {
      const auto [width, height] = value.read<std::array<std::uint32_t, 2>>();
      part.tile = checked_extent(width, height);
    } else if (name == "channels") {
      part.texel_bytes += texel_bytes_in(value);
    } else if (name == "compression") {
      part.compression = value.u8();
    }
  }
  return part;
}

void check_part(const Part& part, ByteSpan file) {
  constexpr int first_dwa = 8;
  constexpr int most_chunk_rows = 256;
  constexpr double most_chunk_bytes = 1 << 30;
  // Deflate reaches about 1000. DWA first makes one value of each flat block of 64.
  const double best_ratio = part.compression == 0 ? 1 : part.compression < first_dwa ? 2048 : 131072;
  check_plausible(part.size, file, best_ratio / std::max(part.texel_bytes, 1.0));
  const Extent chunk =
      part.tile.area() > 0 ? part.tile : Extent{part.size.width, std::min(part.size.height, most_chunk_rows)};
  if (chunk.area() > 4 * part.size.area() + (1 << 22))
    fail(ErrorKind::corrupt, "the OpenEXR file is damaged: its tiles are far larger than its picture");
  // The library holds a whole row of tiles, with every channel.
  if (part.texel_bytes * std::max(chunk.width, part.size.width) * chunk.height > most_chunk_bytes)
    fail(ErrorKind::too_large,
         "its channels are too many or its tiles too large: a row of them is over 1 GiB");
}

/// A layer's channels, by the last part of their names in lower case.
using Layer = std::map<std::string, std::string>;

/// Removes the first of these that the layer has, and gives its full name.
std::string take(Layer& layer, std::initializer_list<const char*> endings) {
  for (const char* ending : endings) {
    if (auto found = layer.extract(ending)) return std::move(found.mapped());
  }
  return {};
}

ChannelChoice choose_in(const std::string& name, Layer layer) {
  ChannelChoice choice{name,
                       {take(layer, {"r", "red"}), take(layer, {"g", "green"}), take(layer, {"b", "blue"})}};
  auto& [red, green, blue, alpha] = choice.names;
  bool is_colour = !red.empty() || !green.empty() || !blue.empty();
  if (!is_colour && layer.contains("x") && layer.contains("y")) {
    choice.names = {take(layer, {"x"}), take(layer, {"y"}), take(layer, {"z"})};
  } else if (!is_colour) {
    red = take(layer, {"y"});
    is_colour = !red.empty();
    choice.has_chroma = is_colour && layer.contains("ry") && layer.contains("by");
    if (choice.has_chroma)
      std::erase_if(layer, [](const auto& entry) { return entry.first == "ry" || entry.first == "by"; });
  }
  alpha = take(layer, {"a", "alpha"});
  // Anything else, such as depth or a lone alpha, shows as grey.
  if (red.empty() && green.empty() && blue.empty())
    red = layer.empty() ? std::exchange(alpha, {}) : take(layer, {layer.begin()->first.c_str()});
  for (const auto& entry : layer) choice.left_out.push_back(entry.second);

  const std::string lower = to_lower(name);
  const bool is_result = lower.ends_with("combined") || lower.ends_with("beauty") || lower.ends_with("rgba");
  choice.rank = 1 + (is_colour ? 3 : 0) + (name.empty() ? 2 : is_result ? 1 : 0);
  return choice;
}

}  // namespace

void check_headers(ByteSpan file) {
  constexpr std::uint32_t multi_part_flag = 0x1000;
  ByteReader in(file, what);
  in.skip(sizeof(std::uint32_t));
  const bool multi_part = (in.u32() & multi_part_flag) != 0;
  // Each chunk has an offset of 8 bytes in a table, which the library allocates for every part.
  std::uint64_t chunks = 0;
  for (bool more = true; more; more = multi_part && ByteReader(in).u8() != 0) {
    const Part part = read_part(in);
    check_part(part, file);
    chunks += part.tile.area() > 0 ? block_grid(part.size, part.tile).area() : part.size.height / 256;
  }
  in.skip(chunks * sizeof(std::uint64_t));
}

ChannelChoice choose_channels(const std::vector<std::string>& names) {
  std::map<std::string, Layer> layers;
  std::vector<std::string> twins;
  for (const std::string& name : names) {
    const std::size_t dot = name.rfind('.');
    Layer& layer = layers[dot == std::string::npos ? "" : name.substr(0, dot)];
    if (!layer.emplace(to_lower(name.substr(dot + 1)), name).second) twins.push_back(name);
  }
  ChannelChoice best;
  for (const auto& entry : layers) {
    if (ChannelChoice choice = choose_in(entry.first, entry.second); choice.rank > best.rank)
      best = std::move(choice);
  }
  for (const auto& entry : layers) {
    if (entry.first == best.layer) continue;
    if (!entry.first.empty()) best.left_out.push_back(entry.first);
    for (const auto& channel : entry.second) {
      if (entry.first.empty()) best.left_out.push_back(channel.second);
    }
  }
  best.left_out.insert(best.left_out.end(), twins.begin(), twins.end());
  return best;
}

}  // namespace wavetex::exr
