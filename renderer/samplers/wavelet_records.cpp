#include "renderer/samplers/wavelet_records.hpp"

#include "codecs/core/maths.hpp"
#include "renderer/samplers/planners.hpp"

namespace wavetex::wavelet {
namespace {

using Home = BandPlace::Home;

/// A gather reads 2x2 bytes, which is the whole low-pass window of the two short filters.
void place_low_pass_texture(const Layout& layout, Group group, Records& records) {
  const std::vector<Channel> channels = channels_of(layout, group);
  const Transform& transform = layout.transform(channels[0]);
  std::vector<std::size_t> bands;
  for (const Channel channel : channels) {
    const std::size_t index = layout.index_of(channel, transform.levels, 0);
    if (layout.bands[index].quantiser.mode == Mode::uniform8) bands.push_back(index);
  }
  if (bands.empty() || transform.filter == Filter::bior44) return;

  const Extent size = layout.bands[bands[0]].size;
  Bytes texels(size.area() * bands.size());
  for (std::size_t component = 0; component < bands.size(); ++component) {
    records.places[bands[component]].home = Home::texture;
    records.places[bands[component]].offset = static_cast<int>(component);
    const ByteSpan blocks = layout.bands[bands[component]].blocks;
    const std::size_t blocks_per_row = block_grid(size).width;
    for (std::size_t i = 0; i < size.area(); ++i) {
      const std::size_t x = i % size.width;
      const std::size_t y = i / size.width;
      texels[i * bands.size() + component] =
          blocks[16 * (y / 4 * blocks_per_row + x / 4) + y % 4 * 4 + x % 4];
    }
  }
  records.resources.push_back({group == Group::luma ? "luma_low" : "chroma_low",
                               static_cast<GLenum>(bands.size() == 1 ? GL_R8 : GL_RG8),
                               size,
                               {std::move(texels)},
                               Filtering::nearest,
                               Wrap::repeat});
}

void write_records(const Layout& layout, Group group, int level, Records& records, ByteWriter& out) {
  RecordArray array{group, level, out.size() / 16};
  std::vector<const Band*> bands;
  for (std::size_t i = 0; i < layout.bands.size(); ++i) {
    const Band& band = layout.bands[i];
    const bool is_luma = band.channel == luma || band.channel == alpha;
    if (band.level != level || is_luma != (group == Group::luma) || records.places[i].home != Home::record)
      continue;
    records.places[i].offset =
        std::exchange(array.record_bytes, array.record_bytes + block_bytes(band.quantiser.mode));
    array.band_size = band.size;
    bands.push_back(&band);
  }
  if (bands.empty()) return;
  for (std::size_t block = 0; block < block_grid(array.band_size).area(); ++block) {
    for (const Band* band : bands)
      out.append(
          band->blocks.subspan(block * block_bytes(band->quantiser.mode), block_bytes(band->quantiser.mode)));
  }
  out.align(16);
  records.arrays.push_back(array);
}

}  // namespace

std::vector<Channel> channels_of(const Layout& layout, Group group) {
  if (group == Group::chroma) return {chroma_orange, chroma_green};
  return layout.has_alpha ? std::vector{luma, alpha} : std::vector{luma};
}

const RecordArray& Records::array(Group group, int level) const {
  return *std::find_if(arrays.begin(), arrays.end(), [&](const RecordArray& other) {
    return other.group == group && other.level == level;
  });
}

Records lay_out_records(const Layout& layout, int first_level) {
  Records records;
  for (const Band& band : layout.bands) {
    const bool resident =
        band.quantiser.mode != Mode::dropped && (band.orientation == 0 || band.level > first_level);
    records.places.push_back({resident ? Home::record : Home::nowhere});
  }
  for (const Group group : {Group::luma, Group::chroma}) place_low_pass_texture(layout, group, records);
  ByteWriter out;

  for (const Group group : {Group::luma, Group::chroma}) {
    for (int level = 1; level <= 3; ++level) write_records(layout, group, level, records, out);
  }
  out.append(Bytes(16));  // The last record's final read may lie past its end.
  records.resources.push_back(data_buffer("data", GL_RGBA32UI, out.finish()));
  return records;
}

}  // namespace wavetex::wavelet
