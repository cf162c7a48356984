#include "codecs/containers/ktx2_basis.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/formats/basis/basis.hpp"
#include "codecs/formats/basis/etc1s_level.hpp"
#include "codecs/formats/registry.hpp"

namespace wavetex {
namespace {

constexpr std::string_view what = "KTX 2 file's BasisLZ data";

/// The colour models that follow UASTC's.
constexpr std::array<std::string_view, 3> newer_formats{"UASTC HDR 4x4", "UASTC HDR 6x6", "XUASTC LDR"};

struct GlobalHeader {
  std::uint16_t endpoint_count = 0;
  std::uint16_t selector_count = 0;
  std::uint32_t endpoint_bytes = 0;
  std::uint32_t selector_bytes = 0;
  std::uint32_t table_bytes = 0;
  std::uint32_t extended_bytes = 0;
};

/// One for each image of level 0, then of level 1, and so on.
struct ImagePlace {
  struct Slice {
    std::uint32_t offset = 0;
    std::uint32_t bytes = 0;
  };
  std::uint32_t flags = 0;
  std::array<Slice, 2> slices{};
};
constexpr std::uint32_t is_p_frame = 2;

std::uint8_t model_of(const Spec& spec) {
  const StandardForm* form = standard_form(spec);
  return form ? form->colour_model : 0;
}

basis::Slices slices_in(ByteSpan level, const ImagePlace& place) {
  if ((place.flags & is_p_frame) != 0) {
    fail(ErrorKind::unsupported,
         "Basis Universal video cannot be decoded by wavetex, except for its key frames; pick layer 0");
  }
  basis::Slices slices;
  for (std::size_t i = 0; i < slices.size(); ++i) {
    ByteReader in(level, "KTX 2 level");
    in.seek(place.slices[i].offset);
    slices[i] = in.take(place.slices[i].bytes);
  }
  return slices;
}

bool are_equal(const basis::GlobalData& a, const basis::GlobalData& b) {
  return a.endpoint_count == b.endpoint_count && a.selector_count == b.selector_count &&
         std::ranges::equal(a.endpoints, b.endpoints) && std::ranges::equal(a.selectors, b.selectors) &&
         std::ranges::equal(a.tables, b.tables);
}

}  // namespace

bool is_basis(const Spec& spec) { return needs_basis_lz(spec) || model_of(spec) == basis::uastc_model; }
bool needs_basis_lz(const Spec& spec) { return model_of(spec) == basis::etc1s_model; }

PixelFormat basis_format(ByteSpan descriptor) {
  constexpr std::size_t block_at = 4;
  constexpr std::size_t block_size_at = 10;
  constexpr std::size_t samples_at = 28;
  constexpr std::size_t sample_bytes = 16;
  constexpr std::size_t channel_in_sample = 3;
  ByteReader in(descriptor, "KTX 2 file's data format descriptor");
  in.seek(block_size_at);
  const std::size_t end = std::min(block_at + in.u16(), descriptor.size());
  const int model = in.u8();
  if (const int newer = model - basis::uastc_model - 1; newer >= 0 && newer < std::ssize(newer_formats))
    fail(ErrorKind::unsupported, "Basis Universal's {} cannot be decoded by wavetex", newer_formats[newer]);
  if (model != basis::etc1s_model && model != basis::uastc_model) {
    fail(ErrorKind::unsupported, "the colour model {}, with no Vulkan format, cannot be decoded by wavetex",
         model);
  }
  // The upper half of a channel's byte is flags.
  std::vector<std::uint8_t> channels;
  for (std::size_t at = samples_at; at + sample_bytes <= end; at += sample_bytes)
    channels.push_back(descriptor[at + channel_in_sample] & 15);
  for (const Format& format : decode_only_formats()) {
    for (const StandardForm& form : format.forms) {
      if (form.colour_model == model && form.sample_channels == channels) return {Spec(form.spec)};
    }
  }
  fail(ErrorKind::corrupt, "the KTX 2 file is damaged: its channels are no layout of Basis Universal's");
}

void read_basis_lz(ByteSpan global_data, std::span<const ByteSpan> levels, SetBuilder& builder) {
  ByteReader in(global_data, what);
  const auto header = in.read<GlobalHeader>();
  const std::uint64_t stream_bytes = std::uint64_t{header.endpoint_bytes} + header.selector_bytes +
                                     header.table_bytes + header.extended_bytes;
  // The streams end the data. Before them may be the places of levels that are not read.
  ByteReader places(in.take(in.remaining() - std::min<std::uint64_t>(stream_bytes, in.remaining())), what);
  const basis::GlobalData global{header.endpoint_count, header.selector_count, in.take(header.endpoint_bytes),
                                 in.take(header.selector_bytes), in.take(header.table_bytes)};
  const auto slices_of = [&](std::size_t image, std::size_t level) {
    places.seek((level * builder.images() + image) * sizeof(ImagePlace));
    return slices_in(levels[level], places.read<ImagePlace>());
  };

  // Each image gets a copy of the codebooks, and many may name the same slice.
  std::uint64_t most_bytes = 0;
  for (const std::size_t image : builder.picked()) {
    std::uint64_t bytes = global.bytes();
    for (std::size_t level = 0; level < levels.size(); ++level) {
      for (const ByteSpan slice : slices_of(image, level)) bytes += slice.size();
    }
    most_bytes = std::max(most_bytes, bytes);
  }
  check_set_size(builder.picked().size(), builder.size(), most_bytes);

  for (const std::size_t image : builder.picked()) {
    for (std::size_t level = 0; level < levels.size(); ++level)
      builder.add_coded_level(
          image, basis::make_etc1s_level(level == 0 ? &global : nullptr, slices_of(image, level)));
  }
}

BasisLzData write_basis_lz(const SetView& set) {
  const basis::GlobalData global = basis::global_data_of(set.first());
  if (!std::ranges::all_of(
          set.images, [&](const Texture& image) { return are_equal(basis::global_data_of(image), global); }))
    fail(ErrorKind::unsupported, "KTX 2 cannot hold ETC1S images with different codebooks; use .wtx");
  const auto length = [](const auto& bytes) { return static_cast<std::uint32_t>(bytes.size()); };
  ByteWriter out;
  out.write(GlobalHeader{global.endpoint_count, global.selector_count, length(global.endpoints),
                         length(global.selectors), length(global.tables)});
  BasisLzData data;
  for (int level = 0; level < std::ssize(set.first().levels); ++level) {
    ByteWriter joined;
    for (const Texture& image : set.images) {
      const basis::Slices slices = basis::slices_of(image, level);
      ImagePlace place;
      for (std::size_t i = 0; i < slices.size() && !slices[i].empty(); ++i) {
        place.slices[i] = {length(joined), length(slices[i])};
        joined.append(slices[i]);
      }
      out.write(place);
    }
    data.levels.push_back(joined.finish());
  }
  for (const ByteSpan stream : {global.endpoints, global.selectors, global.tables}) out.append(stream);
  data.global_data = out.finish();
  return data;
}

}  // namespace wavetex
