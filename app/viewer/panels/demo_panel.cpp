// The fill-rate demo's chart.

#include <algorithm>
#include <string>
#include <utility>

#include "app/viewer/operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"

namespace wavetex::app {

void DemoPanel::draw(Workspace& workspace) {
  const Demo& demo = workspace.demo;
  if (ImGui::Button(demo.running() ? "Stop" : "Run")) toggle_demo(workspace);
  tooltip("Fly the tunnel in each format, and in each way to decode it (D)");
  ImGui::SameLine();
  ImGui::BeginDisabled(demo.bars().empty());
  if (ImGui::Button("Save the chart")) ask_where_to_save_chart(workspace);
  ImGui::EndDisabled();
  tooltip("As a PNG, with the device's name (Ctrl+D)");
  if (demo.bars().empty()) return;

  ImGui::BeginChild("chart");
  const auto width =
      static_cast<int>(std::max(ImGui::GetWindowWidth() - ImGui::GetStyle().ScrollbarSize, 1.0F));
  const auto text_height = static_cast<int>(em(1));
  std::string drawn = fmt::format("{} {} {} {}", width, text_height, demo.bars().size(),
                                  demo.bars().back().row.rate.megapixels_per_second);
  if (drawn != drawn_) chart_ = gl::Texture(demo.chart(workspace.device, width, text_height));
  drawn_ = std::move(drawn);
  ImGui::Image(to_imgui(chart_), to_imgui(glm::vec2(chart_.size().width, chart_.size().height)));
  ImGui::EndChild();
}

}  // namespace wavetex::app
