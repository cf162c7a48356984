#include "codecs/containers/dds_header.hpp"

#include <algorithm>
#include <bit>
#include <string_view>

#include "codecs/containers/format_numbers.hpp"
#include "codecs/containers/marks.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"
#include "codecs/formats/registry.hpp"
#include "codecs/image/content.hpp"

namespace wavetex::dds {
namespace {

enum FormatFlags : std::uint32_t {
  with_alpha = 0x1,
  only_alpha = 0x2,
  with_code = 0x4,
  with_rgb = 0x40,
  with_premultiplied = 0x8000,
  with_luminance = 0x20000,
  with_signed = 0x80000,
  // These two are NVIDIA's.
  with_srgb = 0x40000000,
  with_normals = 0x80000000
};
enum AlphaMode : std::uint32_t {
  straight = 1,
  premultiplied = 2,
  opaque = 3,
  custom = 4,
  alpha_mode_bits = 7
};
/// Direct3D 9's numbers, which stand in place of a code.
enum D3dFormat : std::uint32_t { a16b16g16r16 = 36, q16w16v16u16 = 110, r16f = 111, a32b32g32r32f = 116 };

/// A code for another's blocks with their channels moved. It stands in place of that one, or in `bits`.
struct SwizzleCode {
  std::string_view code;
  std::string_view blocks;
  Swizzle swizzle;
};
/// Doom 3's, then those of AMD's, NVIDIA's and crunch's tools. DXT5's alpha has the most precision and its
/// own selectors, so each moves there the channel that matters most.
constexpr std::array<SwizzleCode, 9> swizzle_codes{{{"RXGB", "DXT5", {'a', 'g', 'b', '1'}},
                                                    {"xGBR", "DXT5", {'a', 'g', 'b', '1'}},
                                                    {"RxBG", "DXT5", {'r', 'a', 'b', '1'}},
                                                    {"RBxG", "DXT5", {'r', 'a', 'g', '1'}},
                                                    {"xRBG", "DXT5", {'g', 'a', 'b', '1'}},
                                                    {"RGxB", "DXT5", {'r', 'g', 'a', '1'}},
                                                    {"AGBR", "DXT5", {'a', 'g', 'b', 'r'}},
                                                    {"xGxR", "DXT5", normal_in_ag},
                                                    {"A2D5", "DXT5", normal_in_ag}}};
/// A BC5 normal map with X first, which is BC5's own order.
constexpr std::string_view bc5_normals_code = "A2XY";

const SwizzleCode* swizzle_code(std::string_view code) {
  const auto found = std::ranges::find(swizzle_codes, code, &SwizzleCode::code);
  return found == swizzle_codes.end() ? nullptr : &*found;
}

/// The code that a format's blocks are written under; empty if they have none.
std::string_view code_of(const Spec& spec) {
  const std::vector<std::string_view>& codes = format_of(spec).forms[0].four_ccs;
  return codes.empty() ? std::string_view() : codes[0];
}

/// The swizzle that the normal-map flag implies. BC5 needs none: its role and its two channels say it all.
Swizzle normal_swizzle(const Spec& spec) { return code_of(spec) == "DXT5" ? normal_in_ag : no_swizzle; }

PixelFormat format_with_code(std::string_view code, std::uint32_t number) {
  if (const SwizzleCode* swizzled = swizzle_code(code)) code = swizzled->blocks;
  if (code == bc5_normals_code) code = "ATI2";
  for (const Format& format : all_formats()) {
    for (const StandardForm& form : format.forms) {
      if (std::ranges::count(form.four_ccs, code) > 0) return {Spec(form.spec)};
    }
  }
  if (code == "DXT2" || code == "DXT3") return pixel_format_named(Naming::dxgi, dxgi::bc2_unorm);
  if (code == "BC4S") return pixel_format_named(Naming::dxgi, dxgi::bc4_snorm);
  if (code == "BC5S") return pixel_format_named(Naming::dxgi, dxgi::bc5_snorm);
  if (number == a16b16g16r16) return pixel_format_named(Naming::dxgi, dxgi::r16g16b16a16_unorm);
  if (number == q16w16v16u16) return pixel_format_named(Naming::dxgi, dxgi::r16g16b16a16_snorm);
  if (number >= r16f && number <= a32b32g32r32f) {
    constexpr std::array in_order{dxgi::r16_float, dxgi::r16g16_float, dxgi::r16g16b16a16_float,
                                  dxgi::r32_float, dxgi::r32g32_float, dxgi::r32g32b32a32_float};
    return pixel_format_named(Naming::dxgi, in_order[number - r16f]);
  }
  fail(ErrorKind::unsupported, "the DDS format '{}' cannot be decoded by wavetex", printable(code));
}

PixelFormat legacy_format(const Header& header) {
  const auto number = std::bit_cast<std::uint32_t>(header.code);
  const auto has = [&](std::uint32_t flags) { return (header.format_flags & flags) != 0; };
  const bool has_masks = header.bits != 0 && header.bits % 8 == 0 && header.bits <= 32 &&
                         has(with_rgb | with_luminance | only_alpha | with_signed);
  // Writers leave out the flag for a code, and leave stray bytes in its place when they use masks.
  if (has(with_code) || number != 0) {
    try {
      return format_with_code(text_of(header.code), number);
    } catch (const Error&) {
      if (has(with_code) || !has_masks) throw;
    }
  }
  if (!has_masks) fail(ErrorKind::unsupported, "this DDS file's pixel format cannot be decoded by wavetex");
  const bool grey = has(with_luminance);
  return pixel_format_of({static_cast<int>(header.bits / 8),
                          {header.masks[0], grey ? 0 : header.masks[1], grey ? 0 : header.masks[2],
                           has(with_alpha | only_alpha | with_signed) ? header.masks[3] : 0},
                          has(with_signed)});
}

void read_alpha_mode(std::uint32_t mode, const Format& format, Description& description) {
  if (mode == straight) description.alpha = Alpha::opacity;
  if (mode == premultiplied) description.alpha = Alpha::premultiplied;
  if (mode == custom) description.alpha = Alpha::data;
  if (mode == opaque) {
    description.alpha = Alpha::none;
    if (format.channels >= Channels::rgb) description.swizzle[3] = '1';
  }
}

/// Crunch and GIMP mark colour that a shader has to compute from the channels.
bool needs_shader(const Header& header, std::string_view second_code) {
  const std::string_view gimp_code = text_of(header.reserved[0]) == "GIMP" ? text_of(header.reserved[3]) : "";
  return second_code == "CCxY" || gimp_code == "YCG1" || gimp_code == "YCG2" || gimp_code == "AEXP";
}

/// Moves from `marks` to the header what the older header's codes can say of these blocks.
void write_codes(std::string_view code, Description& marks, Header& header) {
  if (code == "DXT5" && is_premultiplied(marks)) {
    std::string_view("DXT4").copy(header.code.data(), 4);
    marks.alpha.reset();
    return;
  }
  code.copy(header.code.data(), 4);
  const auto swizzled = std::ranges::find_if(swizzle_codes, [&](const SwizzleCode& known) {
    return known.blocks == code && known.swizzle == marks.swizzle;
  });
  if (swizzled == swizzle_codes.end()) return;
  FourCc second{};
  swizzled->code.copy(second.data(), 4);
  // Each goes where the tools that defined it look for it.
  if (swizzled->code == "RXGB") {
    header.code = second;
  } else {
    header.bits = std::bit_cast<std::uint32_t>(second);
  }
  marks.swizzle = no_swizzle;
}

}  // namespace

void read_format(const Header& header, const std::optional<Extension>& extension, Claims& claims) {
  claims.format = extension ? pixel_format_named(Naming::dxgi, extension->format) : legacy_format(header);
  const Spec& spec = claims.format.spec;
  Description& description = claims.description;
  const std::string_view code = text_of(header.code);
  const auto second_code = std::bit_cast<FourCc>(header.bits);
  if ((header.format_flags & with_srgb) != 0)
    claims.format.colour_space = colour_space_for(format_of(spec), ColourSpace::srgb);
  if (code == "DXT2" || code == "DXT4" || (header.format_flags & with_premultiplied) != 0)
    description.alpha = Alpha::premultiplied;
  if ((header.format_flags & with_normals) != 0) {
    description.role = Role::normal;
    const bool two_masks = claims.format.channels && claims.format.channels->masks[1] != 0 &&
                           claims.format.channels->masks[2] == 0;
    description.swizzle = two_masks ? normal_in_rg : normal_swizzle(spec);
  }
  if (code == bc5_normals_code || (code == "ATI2" && text_of(second_code) == bc5_normals_code))
    description.role = Role::normal;
  for (const SwizzleCode* swizzled : {swizzle_code(text_of(second_code)), swizzle_code(code)}) {
    if (!swizzled || swizzled->blocks != code_of(spec)) continue;
    description.swizzle = swizzled->swizzle;
    if (swizzled->swizzle[2] == 'z') description.role = Role::normal;
  }
  if (extension) read_alpha_mode(extension->alpha_mode & alpha_mode_bits, format_of(spec), description);
  if (needs_shader(header, text_of(second_code)))
    claims.warnings.emplace_back(
        "its colour is coded as YCoCg or with an exponent, which is not undone, so the picture will look "
        "wrong");
}

std::optional<Extension> write_format(const SetView& set, Header& header, const SaveOptions& options) {
  const Texture& texture = set.first();
  const StandardForm& form = form_to_write(Naming::dxgi, set);
  Extension extension{number_of(Naming::dxgi, form, texture.colour_space).value_or(0)};
  const bool linear = extension.format == form.gpu.dxgi.linear;
  const std::string_view code = code_of(texture.spec);
  // Each mark is taken out of this once it is written.
  Description marks = marks_of(texture);

  header.format_flags = with_code;
  if (uncovers_transparency(form, set) && marks.swizzle == no_swizzle) marks.swizzle = opaque_swizzle;
  if (marks.swizzle == opaque_swizzle) {
    extension.alpha_mode = opaque;
    marks.swizzle = no_swizzle;
  } else if (marks.alpha == Alpha::data || (is_premultiplied(marks) && code != "DXT5")) {
    extension.alpha_mode = is_premultiplied(marks) ? premultiplied : custom;
    marks.alpha.reset();
  }
  // On DXT5 the flag means that X is in alpha, so it cannot mark a map whose X is in red.
  const Swizzle implied = normal_swizzle(texture.spec);
  const bool flagged = marks.role == Role::normal && (implied != normal_in_ag || marks.swizzle == implied);
  if (flagged) {
    header.format_flags |= with_normals;
    marks.role.reset();
    const bool lacks_z = format_of(texture.spec).channels == Channels::rg;
    if (marks.swizzle == (lacks_z ? normal_in_rg : implied)) marks.swizzle = no_swizzle;
  }

  const bool is_array = set.shape.layers > 1 && !set.shape.is_volume;
  const bool older_will_do = linear && !is_array && extension.alpha_mode == 0;
  // Direct3D's loaders compare the flags of a format with masks as a whole, and would refuse ours.
  const bool by_masks = older_will_do && !flagged && is_uncompressed(form) && channel_bytes(form) == 1;
  const bool by_code = older_will_do && !code.empty();
  if (by_masks) {
    header.format_flags = with_rgb | with_alpha;
    header.bits = 32;
    header.masks = {0xFF, 0xFF00, 0xFF0000, 0xFF000000};
  } else if (by_code) {
    write_codes(code, marks, header);
  } else {
    header.code = extension_code;
    if (is_premultiplied(marks) && extension.alpha_mode == 0) {
      extension.alpha_mode = premultiplied;
      marks.alpha.reset();
    }
  }
  warn_of_marks(marks, Fate::lost, texture.spec, "DDS", options);
  if (linear && texture.colour_space == ColourSpace::srgb && options.on_warning)
    options.on_warning(fmt::format("DDS has no sRGB form of {}, so it opens as linear; .ktx2 keeps the mark",
                                   texture.spec.name()));
  return by_masks || by_code ? std::nullopt : std::optional(extension);
}

}  // namespace wavetex::dds
