// The sides' pictures, what is drawn over them, and the mouse on them.

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/study/frame_error.hpp"
#include "app/viewer/material_operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "renderer/scenes/flat.hpp"

namespace wavetex::app {
namespace {

using glm::dvec2;
using glm::vec2;

/// Where a side's picture lies, and the part of that which shows.
struct Placement {
  int side = 0;
  Area picture;
  Area visible;
};

bool is_wiped(const State& state) { return state.mode == ViewMode::wipe || state.shows_error(); }
dvec2 to_vector(Extent size) { return {size.width, size.height}; }

bool contains(Area area, vec2 point) {
  return point.x >= area.corner.x && point.y >= area.corner.y && point.x < area.corner.x + area.size.x &&
         point.y < area.corner.y + area.size.y;
}

std::vector<Placement> place_sides(const State& state, Area view, Extent pane) {
  const vec2 size = to_vector(pane);
  if (state.mode == ViewMode::flip) return {{state.active, view, view}};
  if (is_wiped(state)) {
    const float split = std::round(state.divider * size.x);
    return {{0, view, {view.corner, {split, size.y}}},
            {1, view, {view.corner + vec2(split, 0), {size.x - split, size.y}}}};
  }
  std::vector<Placement> placements;
  for (int i = 0; i < state.shown_sides(); ++i) {
    const Area area{view.corner + vec2(i % 2, i / 2) * (view.size - size), size};
    placements.push_back({i, area, area});
  }
  return placements;
}

void move_camera(Workspace& workspace, vec2 cursor_in_pane) {
  Camera& camera = workspace.state.camera;
  const ImGuiIO& io = ImGui::GetIO();
  const bool flat = workspace.state.scene == "flat";
  const auto mapping = [&] { return workspace.mapping(); };
  const bool drags = ImGui::IsItemActive() && !ImGui::IsItemActivated();
  if (drags && workspace.is_lit() && (ImGui::IsMouseDown(ImGuiMouseButton_Right) || io.KeyShift)) {
    move_light(camera, from_imgui(io.MouseDelta) * 0.008F);
  } else if (drags) {
    if (flat) camera.centre -= dvec2(from_imgui(io.MouseDelta)) * mapping().uv_per_pixel;
    if (!flat)
      camera.turn += from_imgui(io.MouseDelta) * (workspace.state.scene == "model" ? 0.008F : -0.003F);
    camera.turn.y = std::clamp(camera.turn.y, -1.1F, 1.1F);
  }
  if (!ImGui::IsItemHovered() || io.MouseWheel == 0) return;
  const dvec2 before = mapping().uv_at(cursor_in_pane);
  const double closest = flat ? 160 * unit_zoom(workspace.texture_size(), workspace.pane) : 16;
  camera.zoom = std::clamp(camera.zoom * std::pow(1.3, io.MouseWheel), 0.05, std::max(closest, 1.0));
  if (flat) camera.centre += before - mapping().uv_at(cursor_in_pane);
}

void drag_divider(State& state, Area view) {
  ImGui::SetCursorScreenPos(to_imgui(view.corner + vec2(state.divider * view.size.x - em(0.6F), 0)));
  ImGui::InvisibleButton("divider", {em(1.2F), view.size.y});
  if (ImGui::IsItemHovered() || ImGui::IsItemActive()) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  if (ImGui::IsItemActive())
    state.divider = std::clamp((ImGui::GetMousePos().x - view.corner.x) / view.size.x, 0.0F, 1.0F);
}

void draw_grid(ImDrawList& list, const FlatMapping& mapping, const Placement& place, const Spec& spec,
               Extent level) {
  const Format& format = format_of(spec);
  const Extent block = format.layout && spec != Spec() ? format.layout(spec).block : format.region;
  const dvec2 stride = to_vector(block) / to_vector(level);
  for (int axis = 0; axis < 2 && stride[axis] / mapping.uv_per_pixel[axis] >= 8; ++axis) {
    const double last = std::min(1.0, mapping.uv_at(place.picture.size)[axis]);
    for (auto i = std::lround(std::max(0.0, mapping.origin[axis]) / stride[axis]);
         static_cast<double>(i) * stride[axis] <= last; ++i) {
      vec2 from = glm::max(vec2(mapping.pixel_at(dvec2(0))), vec2(0));
      vec2 to = glm::min(vec2(mapping.pixel_at(dvec2(1))), place.picture.size);
      from[axis] = static_cast<float>(std::round(mapping.pixel_at(static_cast<double>(i) * stride)[axis]));
      to[axis] = from[axis] + 1;
      list.AddRectFilled(to_imgui(place.picture.corner + from), to_imgui(place.picture.corner + to),
                         IM_COL32(255, 255, 255, 90));
    }
  }
}

void draw_legend(ImDrawList& list, std::span<const LegendEntry> entries, vec2 corner, float anchor_x) {
  for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry, corner.y -= ImGui::GetFrameHeight()) {
    const vec2 swatch = corner - vec2(anchor_x * em(1), ImGui::GetFrameHeight());
    list.AddRectFilled(to_imgui(swatch), to_imgui(swatch + vec2(em(1), ImGui::GetFrameHeight())),
                       to_imgui(entry->colour));
    plate(list, corner + vec2((1 - 2 * anchor_x) * em(1), 0), {anchor_x, 1}, entry->label);
  }
}

std::string preview_caveat(const SidePreview& preview, int mip) {
  int level = mip;
  for (const auto& patch : preview.patches) level = patch ? std::max(level, patch->level) : level;
  return "Preview" + (level == mip ? "" : fmt::format(" of mip {}", level)) +
         (preview.judged().is_partial ? " in the frame; the rest is old" : "");
}

/// Outlines the previewed part of a flat picture: in the middle tile, if it is tiled.
void draw_preview_frame(ImDrawList& list, const Workspace& workspace, const Placement& place,
                        const Patch& patch) {
  const FlatMapping mapping = workspace.mapping();
  const Camera& camera = workspace.state.camera;
  const dvec2 level = to_vector(level_extent(workspace.texture_size(), patch.level));
  const dvec2 from =
      dvec2(patch.region.x, patch.region.y) / level + (camera.tiled ? glm::floor(camera.centre) : dvec2(0));
  const auto on_screen = [&](dvec2 uv) {
    return to_imgui(place.picture.corner + vec2(glm::round(mapping.pixel_at(uv))));
  };
  list.AddRect(on_screen(from), on_screen(from + to_vector(patch.region.size) / level), warning_colour);
}

/// How the side's picture differs from what the controls ask for; empty if it does not.
std::string caveat_of(const Side& side, int image, int mip) {
  if (side.preview()) return preview_caveat(*side.preview(), mip);
  if (side.awaits_first_picture()) return "Encoding...";
  std::string caveat;
  if (side.shows_old_picture()) {
    caveat =
        fmt::format("Old picture: {} as {}. ",
                    printable(to_utf8(from_utf8(side.encoding()->subject->name).filename())), side.title());
  } else if (side.level_shown(image, mip) != mip) {
    caveat =
        fmt::format("The file has no mip {}, so this is its level {}. ", mip, side.level_shown(image, mip));
  }
  if (side.is_stopped())
    caveat += side.worker().failure().empty() ? "Cancelled; Enter retries." : "Failed; Enter retries.";
  return caveat;
}

/// The format and the rate of one image, or of all.
std::string label_of(const Side& side, std::optional<int> image) {
  std::string title = without_shared_mips(image ? side.title_of(*image) : side.title());
  if (!side.is_finished() || side.preview()) return title;
  std::size_t bytes = 0;
  std::size_t texels = 0;
  for (int i = 0; i < std::ssize(side.encoding()->textures); ++i) {
    if (image.value_or(i) != i) continue;
    const Texture& texture = *side.encoding()->textures[i];
    const SourceImage& source = *side.encoding()->subject->images[i];
    bytes += stored_bytes(texture);
    texels += texel_count(source.image.size(),
                          static_cast<int>(texture.levels.size()) + missing_mips(source, texture));
  }
  return fmt::format("{}  \u2022  {:.3g} bits a texel", title,
                     8 * static_cast<double>(bytes) / std::max(1.0, static_cast<double>(texels)));
}

void draw_side_picture(const Workspace& workspace, const Placement& place) {
  const State& state = workspace.state;
  const Side& side = workspace.sides[place.side];
  const gl::Texture* picture = workspace.stage.picture(place.side);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.PushClipRect(to_imgui(place.visible.corner), to_imgui(place.visible.corner + place.visible.size),
                    true);
  if (picture) {
    const ImU32 tint = side.shows_old_picture() ? IM_COL32(120, 120, 120, 255) : IM_COL32_WHITE;
    list.AddImage(to_imgui(*picture), to_imgui(place.picture.corner),
                  to_imgui(place.picture.corner + place.picture.size), {0, 0}, {1, 1}, tint);
  }
  if (picture && state.scene == "flat") {
    const FlatMapping mapping = workspace.mapping();
    const auto& preview = side.preview();
    if (state.grid && preview) {
      draw_grid(list, mapping, place, preview->judged().spec, flat_size(state, workspace.texture_size()));
    } else if (state.grid && side.encoding()) {
      const Encoding& encoding = *side.encoding();
      const int image = chosen_image(state, *encoding.subject);
      const Texture& texture = *encoding.textures[image];
      const int level =
          side.level_shown(image, state.mip) - missing_mips(*encoding.subject->images[image], texture);
      draw_grid(list, mapping, place, texture.spec, level_extent(texture.size, std::max(level, 0)));
    }
    draw_texel_marks(workspace, side, place.picture);
    if (preview && preview->judged().is_partial)
      draw_preview_frame(list, workspace, place, preview->judged());
  }
  const float anchor = is_wiped(state) && place.side == 1 ? 1 : 0;
  const vec2 top =
      place.picture.corner + vec2(glm::mix(em(0.5F), place.picture.size.x - em(0.5F), anchor), em(0.5F));
  const vec2 bottom = top + vec2(0, place.picture.size.y - em(1));
  const bool shows_one_image = state.scene == "flat" || state.camera.image_alone;
  plate(list, top, {anchor, 0},
        side_letter(place.side) + "  " +
            label_of(side, shows_one_image ? std::optional(state.camera.image) : std::nullopt),
        place.side == state.active ? chosen_colour : IM_COL32_WHITE);
  const bool awaits_map = !picture && side.encoding() && state.mode == ViewMode::flip_error &&
                          workspace.stage.failure(place.side).empty();
  if (const std::string caveat = awaits_map ? "Mapping FLIP" : caveat_of(side, state.camera.image, state.mip);
      !caveat.empty())
    plate(list, top + vec2(0, em(1.7F)), {anchor, 0}, caveat, warning_colour,
          place.picture.size.x / (is_wiped(state) ? 2.0F : 1.0F) - em(2));
  if (state.mode == ViewMode::flip_error) {
    if (place.side == 0) draw_legend(list, frame_error_legend(), bottom, anchor);
  } else if (const Picture* map = find_overlay(side, state.overlay, state.camera.image)) {
    draw_legend(list, map->legend, bottom, anchor);
  } else if (state.mode == ViewMode::heat_map && place.side == 0) {
    draw_legend(list, heat_map("", Plane({1, 1}), {}, std::round(255 / state.gain), "levels RMS").legend,
                bottom, anchor);
  }
  list.PopClipRect();
}

/// Every side's pixels around the cursor, side by side.
void draw_magnifier(const Workspace& workspace, Area view, vec2 cursor_in_pane) {
  constexpr float reach = 12;
  // A whole number of pixels for each of the pane's, so that all come out the same size.
  const float side = 2 * reach * std::max(1.0F, std::round(em(10) / (2 * reach)));
  cursor_in_pane = glm::floor(cursor_in_pane);
  const vec2 size(side * static_cast<float>(workspace.state.shown_sides()), side);
  const vec2 below = from_imgui(ImGui::GetMousePos()) + vec2(-size.x / 2, em(2));
  const vec2 corner = glm::floor(glm::max(view.corner, glm::min(below, view.corner + view.size - size)));
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (int i = 0; i < workspace.state.shown_sides(); ++i) {
    const gl::Texture* picture = workspace.stage.picture(i);
    if (!picture) continue;
    const vec2 from = corner + vec2(side * static_cast<float>(i), 0);
    const vec2 pane = to_vector(workspace.pane);
    list.AddImage(to_imgui(*picture), to_imgui(from), to_imgui(from + side),
                  to_imgui((cursor_in_pane - reach) / pane), to_imgui((cursor_in_pane + reach) / pane));
    list.AddRect(to_imgui(from), to_imgui(from + side), IM_COL32_WHITE);
    plate(list, from + 2.0F, {0, 0}, side_letter(i));
  }
}

}  // namespace

Extent pane_size(const State& state, vec2 view) {
  const auto halved = [&state](float length, bool split) {
    return std::max(1, static_cast<int>(split && !state.is_live() ? (length - 2) / 2 : length));
  };
  return {halved(view.x, state.mode == ViewMode::side_by_side || state.mode == ViewMode::four_up),
          halved(view.y, state.mode == ViewMode::four_up)};
}

std::string draw_pictures(Workspace& workspace, Area view) {
  State& state = workspace.state;
  if (state.is_live()) draw_live_picture(workspace, view);
  const std::vector<Placement> placements =
      state.is_live() ? std::vector<Placement>() : place_sides(state, view, workspace.pane);
  vec2 cursor = from_imgui(ImGui::GetMousePos()) - view.corner;
  for (const Placement& place : placements) {
    draw_side_picture(workspace, place);
    if (contains(place.picture, from_imgui(ImGui::GetMousePos())))
      cursor = from_imgui(ImGui::GetMousePos()) - place.picture.corner;
  }
  if (state.is_live() ? state.live_view == LiveView::wipe : is_wiped(state)) {
    const vec2 top = view.corner + vec2(std::round(state.divider * view.size.x), 0);
    const auto draw_divider = [&](float outline, ImU32 colour) {
      ImDrawList& list = *ImGui::GetWindowDrawList();
      list.AddRectFilled(to_imgui(top - vec2(1 + outline, 0)), to_imgui(top + vec2(1 + outline, view.size.y)),
                         colour);
      list.AddCircleFilled(to_imgui(top + vec2(0, view.size.y / 2)), em(0.5F) + outline, colour);
    };
    // The outline shows it on a white picture.
    draw_divider(1, IM_COL32(0, 0, 0, 110));
    draw_divider(0, IM_COL32_WHITE);
    drag_divider(state, view);
  }
  if (!state.is_live()) draw_headline(workspace, view);
  ImGui::SetCursorScreenPos(to_imgui(view.corner));
  ImGui::InvisibleButton("picture", to_imgui(view.size),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonMiddle |
                             ImGuiButtonFlags_MouseButtonRight);
  move_camera(workspace, cursor);
  if (!ImGui::IsWindowHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem)) return "";
  if (state.magnifier && !placements.empty()) draw_magnifier(workspace, view, cursor);
  return probe_text(workspace, cursor + 0.5F);
}

}  // namespace wavetex::app
