// The cache simulator's controls and figures.

#include <array>
#include <bit>
#include <string_view>

#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

void cache_sliders(const char* label, simulator::CacheShape& cache, std::string_view help) {
  int& bytes = cache.bytes;
  int power = std::countr_zero(static_cast<unsigned>(bytes));
  ImGui::PushID(label);
  label_next(label);
  ImGui::SetNextItemWidth(-em(5));
  if (slider("##size", &power, 9, 18, byte_count_text(bytes).c_str(), ImGuiSliderFlags_NoInput))
    bytes = 1 << power;
  tooltip(help);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-FLT_MIN);
  int doublings = std::countr_zero(static_cast<unsigned>(cache.ways));
  if (slider("##ways", &doublings, 0, 4, fmt::format("{}-way", cache.ways).c_str(), ImGuiSliderFlags_NoInput))
    cache.ways = 1 << doublings;
  ImGui::PopID();
}

}  // namespace

void draw_caches(Workspace& workspace) {
  simulator::Hardware& hardware = workspace.state.hardware;
  text_table("results", workspace.caches.rows());
  ImGui::BeginChild("controls", {em(21), 0});
  cache_sliders("conventional", hardware.conventional, "The one cache of the uncompressed and BC1 designs");
  cache_sliders("tile cache", hardware.tile, "Holds unpacked 4x4 tiles");
  cache_sliders("index cache", hardware.index, "Holds nodes of the B-tree");
  cache_sliders("leaf cache", hardware.leaf, "Holds leaves of packed tiles");
  label_next("memory");
  slider("##memory", &hardware.memory_latency, 1, 600, "%d cycles", ImGuiSliderFlags_AlwaysClamp);
  tooltip("The latency of memory");
  label_next("bandwidth");
  slider("##bandwidth", &hardware.bytes_per_cycle, 1, 32, "%d bytes a cycle", ImGuiSliderFlags_AlwaysClamp);
  tooltip("Where this is the limit, compression lowers the latency");
  label_next("decompression");
  slider("##decompression", &hardware.decompression_latency, 0, 240, "%d cycles",
         ImGuiSliderFlags_AlwaysClamp);
  tooltip("The latency of unpacking a tile");
  if (ImGui::Button("Record this frame")) workspace.caches.record_again();
  ImGui::EndChild();

  const Plot& plot = workspace.caches.plot();
  if (plot.series.empty()) return;
  ImGui::SameLine();
  (void)plot_widget("latency", plot, from_imgui(ImGui::GetContentRegionAvail()) - glm::vec2(em(9), 0));
  ImGui::SameLine();
  ImGui::BeginGroup();
  for (std::size_t i = 0; i < plot.series.size(); ++i)
    legend(std::array{LegendEntry{category_colour(i), plot.series[i].name}});
  ImGui::EndGroup();
}

}  // namespace wavetex::app
