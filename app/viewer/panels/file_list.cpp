// Where the open file stands among those beside it.

#include <string>
#include <utility>

#include "app/viewer/panels/widgets.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {

void draw_file_steps(Workspace& workspace) {
  const Listing& listing = workspace.document.listing();
  if (listing.paths.size() < 2) return;
  State& state = workspace.state;
  if (ImGui::ArrowButton("previous", ImGuiDir_Left)) workspace.document.step(state, -1);
  tooltip("The previous file (Left)");
  ImGui::SameLine(0, 1);
  if (choice_button((place_text(listing) + "###place").c_str(), state.file_list))
    state.file_list = !state.file_list;
  tooltip("Show or hide the list (Ctrl+L)");
  ImGui::SameLine(0, 1);
  if (ImGui::ArrowButton("next", ImGuiDir_Right)) workspace.document.step(state, 1);
  tooltip("The next file (Right)");
  ImGui::SameLine();
}

void draw_file_list(Workspace& workspace) {
  const Listing& listing = workspace.document.listing();
  dim_text(place_text(listing));
  ImGui::BeginChild("files");
  const float row = ImGui::GetTextLineHeightWithSpacing();
  const float top = row * static_cast<float>(listing.position);
  int& followed = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("followed"), -1);
  if (std::exchange(followed, listing.position) != listing.position &&
      (top < ImGui::GetScrollY() || top + row > ImGui::GetScrollY() + ImGui::GetWindowHeight()))
    ImGui::SetScrollY(top - ImGui::GetWindowHeight() / 2);
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(listing.paths.size()), row);
  while (clipper.Step()) {
    for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
      if (text_row(i, printable(to_utf8(listing.paths[i].filename())), i == listing.position))
        workspace.document.go_to(workspace.state, i);
      tooltip(printable(to_utf8(listing.paths[i])));
    }
  }
  ImGui::EndChild();
}

}  // namespace wavetex::app
