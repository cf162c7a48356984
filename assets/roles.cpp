#include "assets/roles.hpp"

#include <utility>

#include "assets/hdr_source.hpp"
#include "assets/map_names.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/channels.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/description.hpp"

namespace wavetex {
namespace {

struct FoundRole {
  Role role;
  std::string source;
};

FoundRole role_in_file(ImageView image, const Marks& marks, const std::optional<NamedMap>& named) {
  if (marks.description.role) return {*marks.description.role, marks.source};
  if (marks.colour_space == ColourSpace::srgb) return {Role::colour, marks.source};
  // A mark of linear leaves open what the map is, and even colour may have one.
  if (named) return {role_of(named->kind), "its name"};
  if (is_normal_map(image)) return {Role::normal, "its content"};
  return marks.colour_space ? FoundRole{Role::data, marks.source} : FoundRole{Role::colour, "its content"};
}

FoundRole overridden(FoundRole found, ImageView image, const Overrides& overrides) {
  constexpr const char* by_user = "your choice";
  if (overrides.role) return {*overrides.role, by_user};
  if (overrides.colour_space == ColourSpace::srgb) return {Role::colour, by_user};
  if (overrides.colour_space && found.role == Role::colour)
    return {is_normal_map(image) ? Role::normal : Role::data, by_user};
  return found;
}

void rebuild_z(SourceImage& source) {
  for (DeepImage& level : source.deep_levels) make_plain(level, two_channel_normals);
  for (HdrImage& level : source.hdr_levels) make_plain(level, two_channel_normals);
  for (std::size_t i = 0; i <= source.own_mips.size(); ++i) {
    Image& level = i == 0 ? source.image : source.own_mips[i - 1];
    if (i < source.deep_levels.size()) {
      level = narrowed(source.deep_levels[i]);
    } else {
      make_plain(level, two_channel_normals);
    }
  }
}

void describe_texels(SourceImage& source, const Marks& marks, const Overrides& overrides,
                     std::vector<std::string>& warnings) {
  const std::optional<NamedMap> named = map_named(to_utf8(from_utf8(source.name).stem()), source.image);
  const FoundRole in_file = role_in_file(source.image, marks, named);
  FoundRole found = overridden(in_file, source.image, overrides);

  // A mark of linear on what was data says nothing of the colour that its user now takes it for.
  const bool is_linear_colour = in_file.role == Role::colour && marks.colour_space == ColourSpace::linear;
  source.colour_space =
      found.role != Role::colour
          ? ColourSpace::linear
          : overrides.colour_space.value_or(is_linear_colour ? ColourSpace::linear : ColourSpace::srgb);
  if (found.role != Role::colour && overrides.colour_space == ColourSpace::srgb)
    warnings.push_back(source.name + ": only colour can be sRGB, so it is taken as linear");

  Description description = marks.description;
  description.role = found.role;
  description.swizzle = no_swizzle;
  if (description.alpha == Alpha::premultiplied) description.alpha = Alpha::opacity;
  // The texels tell that better.
  if (description.alpha == Alpha::none) description.alpha.reset();
  if (!description.alpha && named && named->in_alpha.value_or(MapKind::opacity) != MapKind::opacity &&
      has_alpha(source.image))
    description.alpha = Alpha::data;
  if (overrides.alpha) {
    description.alpha = overrides.alpha;
    description.cutoff = overrides.cutoff;
  }
  source.alpha_is_guessed = !description.alpha;
  source.description = settled(description, source.image, source.colour_space);
  source.role_source = std::move(found.source);
  if (found.role == Role::normal && lacks_blue(source.image)) rebuild_z(source);
}

}  // namespace

void describe(SourceImage& source, const Marks& marks, const Overrides& overrides,
              std::vector<std::string>& warnings) {
  if (source.hdr_levels.empty()) return describe_texels(source, marks, overrides, warnings);
  // Floats are always linear, so no mark or choice of a colour space tells what they are for.
  Marks float_marks = marks;
  float_marks.colour_space.reset();
  Overrides float_overrides = overrides;
  float_overrides.colour_space.reset();
  if (overrides.new_mips) source.hdr_levels.resize(1);
  clip_hdr_levels(source, ColourSpace::linear);
  describe_texels(source, float_marks, float_overrides, warnings);
  if (source.description.role == Role::colour) clip_hdr_levels(source, ColourSpace::srgb);
}

}  // namespace wavetex
