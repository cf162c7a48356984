// The table and the plots: the panels that help to choose a format.

#include <GLFW/glfw3.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "app/devices.hpp"
#include "app/viewer/operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

void show_on_active_side(State& state, const Spec& spec) { choose_format(state, state.active, spec); }

/// "exact" sorts above every number, and an absent value below.
double sort_value(const Field& field) {
  if (const auto* number = std::get_if<double>(&field.value)) return *number;
  if (const auto* number = std::get_if<std::int64_t>(&field.value)) return static_cast<double>(*number);
  return field.text.empty() ? -HUGE_VAL : HUGE_VAL;
}

/// All with the same columns, although only some formats may have a figure for alpha or angle.
std::vector<Row> table_rows(std::span<const Trial> trials) {
  std::vector<Row> rows;
  for (const Trial& trial : trials) {
    Row& row = rows.emplace_back(trial_row("", trial));
    append_fill_rate(row, trial.fill_rate);
    std::erase_if(row, [](const Field& field) { return field.heading.empty() || field.key == "input"; });
  }
  if (rows.empty()) return rows;
  const Row widest = *std::ranges::max_element(rows, {}, &Row::size);
  for (Row& row : rows) {
    Row aligned;
    for (const Field& column : widest) {
      const auto found = std::ranges::find(row, column.key, &Field::key);
      aligned.push_back(found == row.end() ? Field{column.key, column.heading} : *found);
    }
    row = std::move(aligned);
  }
  return rows;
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

void draw_budget(Workspace& workspace) {
  const Survey& survey = workspace.survey;
  BudgetChoice& budget = workspace.state.budget;
  ImGui::AlignTextToFramePadding();
  dim_text("Best format for");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(em(12));
  choose("##limit", budget.limit,
         std::array<std::string_view, 4>{"GPU memory up to (KiB)", "a file up to (KiB)",
                                         "PSNR of at least (dB)", "FLIP of at most"});
  tooltip(
      "What the budget limits. Sizes count the mips, and a quality must hold both at level 0 and with mips.");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(em(5));
  float& amount = budget.amounts[static_cast<int>(budget.limit)];
  if (std::exchange(budget.wants_focus, false)) {
    // Dear ImGui 1.90.1 gives the keyboard only to a field of the window that has the focus.
    ImGui::SetWindowFocus();
    ImGui::SetKeyboardFocusHere();
  }
  ImGui::InputFloat("##amount", &amount, 0, 0, "%g", ImGuiInputTextFlags_AutoSelectAll);
  const bool entered =
      ImGui::IsItemDeactivated() && (is_key_down(GLFW_KEY_ENTER) || is_key_down(GLFW_KEY_KP_ENTER));
  amount = std::clamp(amount, 0.0F, budget.limit == BudgetChoice::Limit::flip ? 1.0F : 1e9F);
  tooltip("The limit (Ctrl+B). Enter finds the best format for it.");
  ImGui::SameLine();
  dim_text("among");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(em(6.5F));
  choose("##family", budget.family, family_names);
  tooltip("The formats to choose from. Hardware formats are those that a graphics API takes as they are.");
  ImGui::SameLine();
  if (ImGui::Button("Find") || entered) find_best(workspace);
  tooltip("Tune every format to the limit, and name the best (B)");
  ImGui::SameLine();
  ImGui::BeginDisabled(!survey.verdict());
  if (ImGui::Button("Show it")) show_best(workspace);
  ImGui::EndDisabled();
  tooltip("Put the best format, or else the nearest, on the active side (Shift+B)");
  ImGui::SameLine();
  if (ImGui::Button("Measure again")) measure_again(workspace);
  tooltip("Encode and time every format anew (Shift+T)");
  if (survey.verdict()) wrapped_text(survey.verdict_text());
}

/// What the figures are of, and why the fill rates may mislead.
void draw_conditions(const Workspace& workspace, std::span<const Trial> trials) {
  const bool emulated = std::ranges::any_of(
      trials, [](const Trial& trial) { return trial.fill_rate && trial.fill_rate->emulated; });
  wrapped_text(
      fmt::format("Sizes count the mips. {} Fill rates are of {}, {}. {}",
                  workspace.state.drawer == Drawer::table
                      ? "The Mips columns are of levels 0 to 3, and other qualities of level 0."
                      : "Click a point to show it.",
                  workspace.survey.is_timed_alone() ? "this texture alone on flat" : workspace.state.scene,
                  filtering_names[static_cast<int>(workspace.baseline.options().filtering)],
                  join(speed_caveats(workspace.device, emulated), " ")),
      ImGui::GetColorU32(ImGuiCol_TextDisabled));
}

std::string_view why_no_plots(Survey& survey) {
  if (survey.worker().busy()) return "The plots fill in as the formats are measured.";
  if (survey.trials().empty()) return "No format has been measured. Shift+T starts again.";
  return "There is nothing to plot: every format measured is exact on this picture. The table (T) has their "
         "sizes.";
}

void draw_format_plots(Workspace& workspace, Measure measure) {
  const std::vector<Trial> trials = workspace.survey.trials();
  draw_conditions(workspace, trials);
  const glm::vec2 room = from_imgui(ImGui::GetContentRegionAvail());
  std::vector<LegendEntry> entries;
  for (const Against against : {Against::size, Against::fill_rate}) {
    const Plot plot = quality_plot(trials, against, measure);
    if (plot.series.empty()) return wrapped_text(why_no_plots(workspace.survey));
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

/// Of each side's last finished texture.
void draw_level_plots(const Workspace& workspace) {
  std::vector<Trial> trials;
  std::vector<LegendEntry> entries;
  const int image = workspace.state.camera.image;
  for (int i = 0; i < workspace.state.shown_sides(); ++i) {
    const Side& side = workspace.sides[i];
    const auto& findings = side.last_measured();
    if (!findings || !side.is_current() || side.is_unmeasurable(image) ||
        image >= std::ssize(findings->trials))
      continue;
    const Trial& trial = trials.emplace_back(findings->trials[image]);
    entries.push_back({category_colour(entries.size()),
                       fmt::format("{}  {}, {}{}", side_letter(i), trial.spec.text(),
                                   byte_count_text(static_cast<double>(trial.gpu_bytes)),
                                   std::isinf(trial.on_screen().overall_psnr) ? ", exact" : "")});
  }
  if (trials.empty()) return wrapped_text("The plots fill in as the sides are measured.");
  legend(entries, ImGui::GetContentRegionAvail().x);
  const glm::vec2 room = from_imgui(ImGui::GetContentRegionAvail());
  const glm::vec2 size((room.x - ImGui::GetStyle().ItemSpacing.x) / 2, room.y);
  plot_widget("psnr", level_plot(trials, Measure::psnr), size);
  ImGui::SameLine();
  plot_widget("flip", level_plot(trials, Measure::flip), size);
}

}  // namespace

void draw_table(Workspace& workspace) {
  draw_budget(workspace);
  const std::vector<Trial> trials = workspace.survey.trials();
  draw_conditions(workspace, trials);
  const std::vector<Row> rows = table_rows(trials);
  constexpr ImGuiTableFlags flags = ImGuiTableFlags_Sortable | ImGuiTableFlags_SortTristate |
                                    ImGuiTableFlags_RowBg | ImGuiTableFlags_ScrollX |
                                    ImGuiTableFlags_ScrollY | ImGuiTableFlags_SizingFixedFit;
  // A table keeps its widths and its sorting by column number, so each set of columns is a table of its own.
  if (rows.empty() || !ImGui::BeginTable(fmt::format("formats {}", rows[0].size()).c_str(),
                                         static_cast<int>(rows[0].size()), flags))
    return;
  for (const Field& field : rows[0]) ImGui::TableSetupColumn(field.heading.c_str());
  ImGui::TableSetupScrollFreeze(1, 1);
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
      if (ImGui::Selectable(field.shown().c_str(), edited_spec(state, state.active) == trials[i].spec,
                            ImGuiSelectableFlags_SpanAllColumns))
        show_on_active_side(state, trials[i].spec);
      ImGui::PopID();
    }
  }
  ImGui::EndTable();
}

void draw_plots(Workspace& workspace) {
  PlotPage& page = workspace.state.plot;
  constexpr std::array labels{"Formats by PSNR", "Formats by FLIP", "Sides by mip level"};
  for (int i = 0; i < std::ssize(labels); ++i) {
    if (i > 0) ImGui::SameLine();
    if (choice_button(labels[i], page == static_cast<PlotPage>(i))) page = static_cast<PlotPage>(i);
    tooltip("Shift+P shows the next plot");
  }
  if (page == PlotPage::levels) return draw_level_plots(workspace);
  draw_format_plots(workspace, page == PlotPage::flip ? Measure::flip : Measure::psnr);
}

}  // namespace wavetex::app
