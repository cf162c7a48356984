// The table, the plots and the demo's chart: the panels that help to choose a format.

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "app/viewer/panels/widgets.hpp"

namespace wavetex::app {
namespace {

void show_on_active_side(State& state, const Spec& spec) { state.sides[state.active] = {spec}; }

/// "exact" sorts above every number, and an absent value below.
double sort_value(const Field& field) {
  if (const auto* number = std::get_if<double>(&field.value)) return *number;
  if (const auto* number = std::get_if<std::int64_t>(&field.value)) return static_cast<double>(*number);
  return field.text.empty() ? -HUGE_VAL : HUGE_VAL;
}

Row table_row(const Trial& trial) {
  Row row = trial_row("", trial);
  append_fill_rate(row, trial.fill_rate);
  std::erase_if(row, [](const Field& field) {
    return field.heading.empty() || field.key == "input" || field.key == "alpha_psnr" ||
           field.key == "angular_error";
  });
  return row;
}

std::vector<int> sorted_order(const std::vector<Row>& rows) {
  std::vector<int> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  const ImGuiTableSortSpecs* sorting = ImGui::TableGetSortSpecs();
  if (!sorting || sorting->SpecsCount == 0) return order;
  std::stable_sort(order.begin(), order.end(), [&](int first, int second) {
    if (sorting->Specs->SortDirection == ImGuiSortDirection_Descending) std::swap(first, second);
    const Field& a = rows[first][sorting->Specs->ColumnIndex];
    const Field& b = rows[second][sorting->Specs->ColumnIndex];
    return a.is_text() ? a.shown() < b.shown() : sort_value(a) < sort_value(b);
  });
  return order;
}

}  // namespace

void TablePanel::draw_budget(Workspace& workspace) {
  Survey& survey = workspace.survey;
  ImGui::AlignTextToFramePadding();
  dim_text("Best format for");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(em(12));
  choose_index("##limit", limit_,
               std::array<std::string_view, 3>{"GPU memory up to (KiB)", "a file up to (KiB)",
                                               "PSNR of at least (dB)"});
  tooltip("The limit applies to level 0, without mips");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(em(5));
  ImGui::InputFloat("##amount", &amounts_[limit_], 0, 0, "%g", ImGuiInputTextFlags_AutoSelectAll);
  ImGui::SameLine();
  if (ImGui::Button("Find") && workspace.document.subject()) {
    Budget budget;
    (limit_ == 0   ? budget.gpu_bytes
     : limit_ == 1 ? budget.file_bytes
                   : budget.psnr) = amounts_[limit_] * (limit_ == 2 ? 1.0 : 1024.0);
    survey.pick(budget);
  }
  if (const std::optional<Trial>& best = survey.best()) {
    ImGui::SameLine();
    if (ImGui::Button("Show it")) show_on_active_side(workspace.state, best->spec);
  }
  ImGui::SameLine();
  if (!survey.worker().busy() && workspace.document.subject() && ImGui::Button("Measure again"))
    survey.restart();
  if (survey.worker().busy()) ImGui::NewLine();
  if (!survey.verdict().empty()) wrapped_text(survey.verdict());
}

void TablePanel::draw(Workspace& workspace) {
  draw_budget(workspace);
  const std::vector<Trial>& trials = workspace.survey.trials();
  std::vector<Row> rows(trials.size());
  std::transform(trials.begin(), trials.end(), rows.begin(), table_row);
  constexpr ImGuiTableFlags flags = ImGuiTableFlags_Sortable | ImGuiTableFlags_SortTristate |
                                    ImGuiTableFlags_RowBg | ImGuiTableFlags_ScrollY;
  if (rows.empty() || !ImGui::BeginTable("formats", static_cast<int>(rows[0].size()), flags)) return;
  for (const Field& field : rows[0])
    ImGui::TableSetupColumn(field.heading.c_str(), ImGuiTableColumnFlags_WidthStretch,
                            field.is_text()            ? 2
                            : field.key == "gpu_bytes" ? 1.25F
                                                       : 1);
  ImGui::TableSetupScrollFreeze(0, 1);
  ImGui::TableHeadersRow();
  State& state = workspace.state;
  for (const int i : sorted_order(rows)) {
    for (const Field& field : rows[i]) {
      ImGui::TableNextColumn();
      if (!field.is_text()) {
        text(field.shown());
        continue;
      }
      ImGui::PushID(i);
      if (ImGui::Selectable(field.shown().c_str(), state.sides[state.active].spec == trials[i].spec,
                            ImGuiSelectableFlags_SpanAllColumns))
        show_on_active_side(state, trials[i].spec);
      ImGui::PopID();
    }
  }
  ImGui::EndTable();
}

void draw_plots(Workspace& workspace) {
  const glm::vec2 room = from_imgui(ImGui::GetContentRegionAvail());
  std::vector<LegendEntry> entries;
  for (const Against against : {Against::size, Against::fill_rate}) {
    const Plot plot = quality_plot(workspace.survey.trials(), against);
    if (plot.series.empty()) return;
    const auto setting =
        plot_widget(against == Against::size ? "size" : "speed", plot, {(room.x - em(8)) / 2, room.y});
    if (setting) show_on_active_side(workspace.state, Spec(*setting));
    ImGui::SameLine();
    for (std::size_t i = entries.size(); i < plot.series.size(); ++i)
      entries.push_back({category_colour(i), plot.series[i].name});
  }
  ImGui::BeginGroup();
  legend(entries);
  ImGui::EndGroup();
}

void draw_demo(Workspace& workspace) {
  Demo& demo = workspace.demo;
  if (ImGui::Button(demo.running() ? "Stop" : "Run") && workspace.document.subject()) {
    demo.running() ? demo.stop(workspace.state)
                   : demo.start(workspace.state, workspace.document.subject()->images[0]->image);
  }
  ImGui::SameLine();
  dim_text(fmt::format("Fill rate on the tunnel, {}, on {}",
                       filtering_names[static_cast<int>(workspace.state.filtering)],
                       workspace.device.name()));
  double fastest = 0;
  for (const Demo::Bar& bar : demo.bars()) fastest = std::max(fastest, bar.rate.megapixels_per_second);
  for (const Demo::Bar& bar : demo.bars()) {
    text(bar.format);
    ImGui::SameLine(em(12));
    const glm::vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
    const glm::vec2 size(
        (ImGui::GetContentRegionAvail().x - em(18)) * bar.rate.megapixels_per_second / fastest, em(1));
    ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(corner), to_imgui(corner + size),
                                              to_imgui(category_colour(bar.rate.fetches > 1 ? 1 : 0)));
    ImGui::Dummy(to_imgui(size));
    ImGui::SameLine();
    dim_text(fmt::format("{:.1f} Mpixel/s, {:.0f}% of BC1, {} fetches", bar.rate.megapixels_per_second,
                         100 * bar.rate.ratio_to_bc1.value_or(0), bar.rate.fetches));
  }
}

}  // namespace wavetex::app
