#include <algorithm>
#include <string>
#include <vector>

#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

// The drawer that shows the active side's tile cache.

namespace wavetex::app {
namespace {

void draw_budget(std::optional<std::size_t>& bytes) {
  constexpr float mebibyte = 1 << 20;
  constexpr float first_budget = 8;
  if (bool is_bounded = bytes.has_value(); ImGui::Checkbox("Bound its memory", &is_bounded))
    bytes = is_bounded ? std::optional(static_cast<std::size_t>(first_budget * mebibyte)) : std::nullopt;
  tooltip("Otherwise the cache grows to what its frames need");
  if (!bytes) return;
  ImGui::SetNextItemWidth(-FLT_MIN);
  if (float amount = static_cast<float>(*bytes) / mebibyte;
      slider("##budget", &amount, 0.25F, 256, "%.2f MiB",
             ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp))
    bytes = static_cast<std::size_t>(amount * mebibyte);
}

void draw_figures(const CacheFigures& figures, const Side& side, Extent pane) {
  const auto bytes = static_cast<double>(figures.bytes);
  const std::vector<Fact> facts{
      {"Textures", byte_count_text(static_cast<double>(side.gpu_bytes()))},
      {"Cache and tables", byte_count_text(bytes)},
      {"Bytes a pixel", fmt::format("{:.1f}", bytes / static_cast<double>(pane.area()))},
      {"Slots in use", fmt::format("{} of {}", figures.used_slots, figures.slots)},
      {"Tiles a frame", fmt::format("{:.1f}", figures.tiles_per_frame)}};
  fact_table("tiles", facts);
  if (!figures.shortfall.empty()) wrapped_text(figures.shortfall, warning_colour);
}

}  // namespace

void draw_tiles(Workspace& workspace) {
  State& state = workspace.state;
  const Side& side = workspace.active_side();
  Decoding& decoding = state.sides[state.active].decoding;
  const TileCache* cache = workspace.stage.cache_of(side);
  if (decoding.when != Decode::cache) {
    wrapped_text("Side " + side_letter(state.active) + " does not use the tile cache.");
    if (ImGui::Button("Decode it through the cache (Shift+L)")) decoding.when = Decode::cache;
    return;
  }
  if (!cache && side.is_finished() && !side.worker().busy())
    return wrapped_text(side.title() + " is sampled by the driver, so there is nothing to cache.");

  ImGui::BeginChild("figures", {em(20), 0});
  ImGui::Checkbox("Tint misses (Shift+Y)", &state.tint_misses);
  tooltip("Pixels whose own tile is not there yet, and which are drawn from a coarser one, turn magenta");
  draw_budget(decoding.cache_bytes);
  if (cache) draw_figures(cache->figures(), side, workspace.pane);
  ImGui::EndChild();
  if (!cache) return;
  const float height = ImGui::GetItemRectSize().y;
  const std::vector<const TileAtlas*> atlases = cache->atlases();
  for (std::size_t i = 0; i < atlases.size(); ++i) {
    ImGui::SameLine();
    const float aspect = static_cast<float>(atlases[i]->texture().size().width) /
                         static_cast<float>(atlases[i]->texture().size().height);
    const float width =
        std::min(height * aspect, ImGui::GetContentRegionAvail().x / static_cast<float>(atlases.size() - i));
    ImGui::Image(to_imgui(workspace.stage.picture_of_atlas(
                     i, *atlases[i], {static_cast<int>(width), static_cast<int>(width / aspect)})),
                 {width, width / aspect});
  }
}

}  // namespace wavetex::app
