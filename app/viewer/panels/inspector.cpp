// What the active side's format says of itself, and its GLSL.

#include <fmt/core.h>

#include "app/viewer/panels/widgets.hpp"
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

}  // namespace

void Inspector::draw(Workspace& workspace) {
  const std::shared_ptr<const Findings>& latest = workspace.active_side().findings();
  if (latest && (latest != findings_ || image_ != workspace.state.image)) {
    findings_ = latest;
    image_ = std::min(workspace.state.image, static_cast<int>(latest->inspections.size()) - 1);
    pictures_.clear();
    for (const Picture& picture : latest->inspections[image_].pictures) {
      pictures_.emplace_back(picture.image)
          .set_filtering(picture.cell.area() > 0 ? Filtering::nearest : Filtering::bilinear);
    }
  }
  if (!findings_) return;
  const Inspection& inspection = findings_->inspections[image_];
  draw_shares(inspection.shares);
  ImGui::BeginChild("pictures", {}, false, ImGuiWindowFlags_HorizontalScrollbar);
  const float height = std::max(ImGui::GetWindowHeight() - em(2.5F), em(4));
  if (!inspection.facts.empty()) {
    ImGui::BeginChild("facts", {em(17), height + em(1)});
    fact_table("facts", inspection.facts);
    ImGui::EndChild();
    ImGui::SameLine();
  }
  for (std::size_t i = 0; i < pictures_.size(); ++i) {
    const Picture& picture = inspection.pictures[i];
    const float aspect =
        static_cast<float>(picture.image.width()) / static_cast<float>(picture.image.height());
    const float width = std::min(height * aspect, 2 * height);
    ImGui::BeginGroup();
    dim_text(picture.title);
    ImGui::Image(to_imgui(pictures_[i]), {width, width / aspect});
    ImGui::EndGroup();
    ImGui::SameLine();
    ImGui::BeginGroup();
    ImGui::NewLine();
    legend(picture.legend);
    ImGui::EndGroup();
    ImGui::SameLine(0, em(1.5F));
  }
  ImGui::EndChild();
}

void draw_shader(Workspace& workspace) {
  const Samplers& samplers = workspace.active_side().samplers();
  if (samplers.empty()) return;
  std::string source = samplers[0]->source("albedo_");
  if (ImGui::Button("Copy")) ImGui::SetClipboardText(source.c_str());
  ImGui::SameLine();
  dim_text("The sampler of side " + side_letter(workspace.state.active) +
           ". `wavetex export` writes it with its data.");
  ImGui::InputTextMultiline("##source", source.data(), source.size() + 1, {-FLT_MIN, -FLT_MIN},
                            ImGuiInputTextFlags_ReadOnly);
}

}  // namespace wavetex::app
