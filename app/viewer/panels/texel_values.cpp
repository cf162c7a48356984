// The flat scene's texels as numbers.

#include <glm/common.hpp>
#include <glm/vector_relational.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

using glm::dvec2;
using glm::vec2;

dvec2 to_vector(Extent size) { return {size.width, size.height}; }

std::optional<glm::ivec2> texel_at(const State& state, dvec2 uv, Extent size) {
  if (!state.camera.tiled && glm::floor(uv) != dvec2(0)) return std::nullopt;
  return glm::min(glm::ivec2(glm::fract(uv) * to_vector(size)), glm::ivec2(size.width - 1, size.height - 1));
}

/// Levels from 0 to 255, or the true values if there is `light`. An opaque alpha is left out unless asked
/// for.
std::vector<std::string> channels_at(const Image& image, const HdrImage* light, glm::ivec2 at,
                                     bool with_opaque) {
  const Rgba texel = image.at(at.x, at.y);
  std::vector<std::string> channels;
  for (int c = 0; c < (with_opaque || texel.a != 255 ? 4 : 3); ++c) {
    const float value = light ? to_float(light->texels[std::size_t{1} * at.y * image.width() + at.x][c]) : 0;
    channels.push_back(!light              ? std::to_string(texel[c])
                       : std::isnan(value) ? "NaN"
                                           : fmt::format("{:.{}g}", value, std::abs(value) < 1e4F ? 4 : 5));
  }
  return channels;
}

const HdrImage* light_of(const TexelValues& values) {
  return values.light.texels.empty() ? nullptr : &values.light;
}

void draw_values(const Workspace& workspace, const TexelValues& values, Area picture) {
  const FlatMapping mapping = workspace.mapping();
  const dvec2 size = to_vector(values.image.size());
  if (1 / (size.x * mapping.uv_per_pixel.x) < em(4.2F)) return;
  const glm::ivec2 first(glm::floor(mapping.origin * size));
  const glm::ivec2 last(glm::floor(mapping.uv_at(picture.size) * size));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (int y = first.y; y <= last.y; ++y) {
    for (int x = first.x; x <= last.x; ++x) {
      const dvec2 centre = (dvec2(x, y) + 0.5) / size;
      const auto texel = texel_at(workspace.state, centre, values.image.size());
      if (!texel) continue;
      const std::string words = join(channels_at(values.image, light_of(values), *texel, false), "\n");
      const vec2 middle = picture.corner + vec2(mapping.pixel_at(centre));
      const Rgba value = values.image.at(texel->x, texel->y);
      if (light_of(values)) {
        // The exposure decides how bright the ground is.
        plate(list, middle, {0.5F, 0.5F}, words);
      } else {
        list.AddText(to_imgui(middle - 0.5F * from_imgui(ImGui::CalcTextSize(words.c_str()))),
                     value.g > 128 && value.a > 128 && !workspace.state.shows_error() ? IM_COL32_BLACK
                                                                                      : IM_COL32_WHITE,
                     words.c_str());
      }
    }
  }
}

/// A mip, or a filter, would hide one texel among millions. The colours are those of shown_light.glsl.
void draw_non_finite(const Workspace& workspace, Area picture) {
  const FlatMapping mapping = workspace.mapping();
  const dvec2 size = to_vector(workspace.texture_size());
  if (1 / (size.x * mapping.uv_per_pixel.x) > em(0.6F)) return;
  for (const NonFiniteTexel& texel : workspace.document.non_finite()) {
    const vec2 centre = picture.corner + vec2(mapping.pixel_at((dvec2(texel.x, texel.y) + 0.5) / size));
    ImGui::GetWindowDrawList()->AddCircle(
        to_imgui(centre), em(0.5F), texel.is_nan ? IM_COL32(255, 0, 255, 255) : IM_COL32(0, 255, 255, 255),
        12, em(0.12F));
  }
}

}  // namespace

void draw_texel_marks(const Workspace& workspace, const Side& side, Area picture) {
  if (side.texels()) draw_values(workspace, *side.texels(), picture);
  draw_non_finite(workspace, picture);
}

std::string probe_text(const Workspace& workspace, vec2 cursor_in_pane) {
  const State& state = workspace.state;
  const dvec2 uv = workspace.mapping().uv_at(cursor_in_pane);
  const auto texel = texel_at(state, uv, level_extent(workspace.texture_size(), state.mip));
  if (state.scene != "flat" || !texel || !workspace.document.subject()) return "";
  std::string words = fmt::format("x {}  y {}", texel->x, texel->y);
  const auto add = [&](const std::string& name, const Image& image, const HdrImage* light) {
    const glm::ivec2 at = texel_at(state, uv, image.size()).value_or(glm::ivec2(0));
    words += fmt::format("      {}: {}", name, join(channels_at(image, light, at, !light), " "));
  };
  const SourceImage& source = *workspace.chosen_source();
  if (state.mip == 0)
    add(lacks_original(source) ? "decoded file" : "original", source.image,
        source.hdr_levels.empty() ? nullptr : source.hdr_levels.data());
  for (int i = 0; i < state.shown_sides(); ++i) {
    if (const TexelValues* values = workspace.sides[i].texels())
      add(side_letter(i), values->image, light_of(*values));
  }
  return words;
}

}  // namespace wavetex::app
