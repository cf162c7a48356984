// What the active side's format says of itself, and its GLSL.

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <string>

#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

void draw_shares(std::span<const Share> shares) {
  double total = 0;
  for (const Share& share : shares) total += static_cast<double>(share.bytes);
  if (total == 0) return;
  glm::vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
  const glm::vec2 size(ImGui::GetContentRegionAvail().x, ImGui::GetFrameHeight());
  ImGui::Dummy(to_imgui(size));
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const double part = static_cast<double>(shares[i].bytes) / total;
    const glm::vec2 end = corner + glm::vec2(size.x * part, size.y);
    const std::string label = fmt::format("{} {:.0f}%", shares[i].label, 100 * part);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled(to_imgui(corner), to_imgui(end), to_imgui(category_colour(i)));
    if (ImGui::CalcTextSize(label.c_str()).x + em(0.6F) < end.x - corner.x)
      list.AddText(to_imgui(corner + glm::vec2(em(0.3F), em(0.2F))), IM_COL32_BLACK, label.c_str());
    if (ImGui::IsMouseHoveringRect(to_imgui(corner), to_imgui(end)))
      tooltip(label + ", " + byte_count_text(static_cast<double>(shares[i].bytes)));
    corner.x = end.x;
  }
}

float width_of(std::span<const Fact> facts) {
  glm::vec2 widest(0);
  for (const Fact& fact : facts)
    widest = glm::max(widest, glm::vec2(ImGui::CalcTextSize(fact.label.c_str()).x,
                                        ImGui::CalcTextSize(fact.value.c_str()).x));
  return widest.x + widest.y + em(1.5F);
}

glm::vec2 fitted(Extent picture, glm::vec2 room) {
  const glm::vec2 size(picture.width, picture.height);
  return glm::max(size * std::min(room.x / size.x, room.y / size.y), 1.0F);
}

/// As large as the cell allows above its legend, and larger still under the cursor.
void draw_map(const Picture& picture, const gl::Texture& texture, glm::vec2 cell) {
  ImGui::BeginChild("map", to_imgui(glm::max(cell, 1.0F)));
  dim_text(picture.title);
  const glm::vec2 room = from_imgui(ImGui::GetContentRegionAvail());
  const float height = std::max(room.y - legend_height(picture.legend, room.x) - 1, em(3));
  ImGui::Image(to_imgui(texture), to_imgui(fitted(picture.image.size(), {room.x, height})));
  if (ImGui::IsItemHovered()) {
    ImGui::BeginTooltip();
    ImGui::Image(to_imgui(texture), to_imgui(fitted(picture.image.size(), {em(40), em(28)})));
    ImGui::EndTooltip();
  }
  legend(picture.legend, room.x);
  ImGui::EndChild();
}

}  // namespace

void Inspector::draw(Workspace& workspace) {
  if (workspace.active_side().is_stopped())
    return wrapped_text("Side " + side_letter(workspace.state.active) +
                        " has nothing to inspect. Enter retries it.");
  const std::shared_ptr<const Findings>& latest = workspace.active_side().last_measured();
  if (latest && (latest != findings_ || image_ != workspace.state.camera.image)) {
    findings_ = latest;
    image_ = std::min(workspace.state.camera.image, static_cast<int>(latest->inspections.size()) - 1);
    pictures_.clear();
    for (const Picture& picture : latest->inspections[image_]->pictures) {
      pictures_.emplace_back(picture.image)
          .set_filtering(picture.cell.area() > 0 ? Filtering::nearest : Filtering::bilinear);
    }
  }
  if (!findings_) return;
  const Inspection& inspection = *findings_->inspections[image_];
  draw_shares(inspection.shares);
  const glm::vec2 room = from_imgui(ImGui::GetContentRegionAvail());
  const float gap = em(1);
  float left = room.x;
  if (!inspection.facts.empty()) {
    const float width = std::min(width_of(inspection.facts), room.x / 3);
    ImGui::BeginChild("facts", {width, room.y});
    fact_table("facts", inspection.facts);
    ImGui::EndChild();
    ImGui::SameLine(0, gap);
    left -= width + gap;
  }
  const auto count = static_cast<float>(pictures_.size());
  const glm::vec2 cell(std::floor((left - gap * (count - 1)) / count), room.y);
  for (std::size_t i = 0; i < pictures_.size(); ++i) {
    if (i > 0) ImGui::SameLine(0, gap);
    ImGui::PushID(static_cast<int>(i));
    draw_map(inspection.pictures[i], pictures_[i], cell);
    ImGui::PopID();
  }
}

void draw_shader(Workspace& workspace) {
  const Samplers& samplers = workspace.active_side().samplers();
  if (samplers.empty()) return;
  std::string source =
      samplers[chosen_image(workspace.state, *workspace.active_side().encoding()->subject)]->source(
          "albedo_");
  if (ImGui::Button("Copy")) ImGui::SetClipboardText(source.c_str());
  ImGui::SameLine();
  dim_text("The sampler of side " + side_letter(workspace.state.active) +
           ". File > Export writes it with its data.");
  push_font(FontStyle::fixed_width);
  ImGui::InputTextMultiline("##source", source.data(), source.size() + 1, {-FLT_MIN, -FLT_MIN},
                            ImGuiInputTextFlags_ReadOnly);
  ImGui::PopFont();
}

}  // namespace wavetex::app
