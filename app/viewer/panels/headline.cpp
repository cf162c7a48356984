#include "app/study/headline.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <string>

#include "app/viewer/panels/widgets.hpp"

namespace wavetex::app {
namespace {

std::string name_of(const Side& side, int index) {
  const Encoding& encoding = *side.encoding();
  const std::string& name = encoding.textures[0]->spec.name();
  if (!std::ranges::all_of(encoding.textures,
                           [&](const auto& texture) { return texture->spec.name() == name; }))
    return "side " + side_letter(index);
  if (encoding.asked[0] && encoding.asked[0]->spec == Spec()) return "the original";
  // The standard formats' names are acronyms.
  std::string shown = name;
  if (standard_form(encoding.textures[0]->spec) && format_of(encoding.textures[0]->spec).own_encoder)
    std::ranges::transform(name, shown.begin(),
                           [](unsigned char letter) { return static_cast<char>(std::toupper(letter)); });
  return shown;
}

/// Its quality is that of the frame, so that the sentence agrees with the picture under it.
std::optional<Standing> standing_of(const Workspace& workspace, int index) {
  const Side& side = workspace.sides[index];
  if (!side.is_finished() || !side.measured() || side.preview()) return std::nullopt;
  const TileCache* cache = workspace.stage.cache_of(side);
  Standing standing{name_of(side, index), cache ? cache->figures().bytes : 0};
  standing.gpu_bytes += workspace.state.sides[index].decoding.when == Decode::load
                            ? side.gpu_bytes()
                            : side.encoding()->gpu_bytes;
  if (side.is_unmeasurable(workspace.state.camera.image)) return standing;
  if (!workspace.stage.is_frame_psnr_stale(index)) standing.quality = workspace.stage.frame_psnr(index);
  return standing;
}

}  // namespace

void draw_headline(const Workspace& workspace, Area view) {
  if (!workspace.state.headline || workspace.demo.running() || !workspace.state.notices.all().empty()) return;
  std::optional<Standing> first = standing_of(workspace, 0);
  std::optional<Standing> second = standing_of(workspace, 1);
  if (!first || !second) return;
  if (first->name == second->name) {
    first->name = "side A";
    second->name = "side B";
  }
  push_font(FontStyle::large);
  plate(*ImGui::GetWindowDrawList(), view.corner + glm::vec2(view.size.x / 2, view.size.y - em(0.6F)),
        {0.5F, 1}, headline(*first, *second), IM_COL32_WHITE, view.size.x - em(2));
  ImGui::PopFont();
}

}  // namespace wavetex::app
