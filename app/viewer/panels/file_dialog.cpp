#include <GLFW/glfw3.h>

#include <algorithm>
#include <filesystem>
#include <span>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "app/viewer/jobs/saving.hpp"
#include "app/viewer/material_operations.hpp"
#include "app/viewer/panels/widgets.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

void set_text(std::span<char> field, const std::string& words) {
  field[words.copy(field.data(), field.size() - 1)] = '\0';
}

std::string stem_of_what_is_shown(const Workspace& workspace) {
  const auto& subject = workspace.document.subject();
  if (!subject || workspace.state.is_live()) return workspace.state.scene;
  const bool is_of_all = has_maps(*subject) && workspace.state.dialog != Dialog::save_texture;
  return to_utf8(from_utf8(is_of_all ? subject->name : workspace.chosen_source()->name).stem());
}

bool opens(Dialog purpose) { return purpose == Dialog::open || purpose == Dialog::open_environment; }

/// Just after a text field closes, a quick key comes in only as a letter.
bool is_answered(int key, char letter) {
  return is_key_pressed(key) || ImGui::GetIO().InputQueueCharacters.contains(static_cast<ImWchar>(letter));
}

}  // namespace

void FileDialog::enter(const fs::path& folder) {
  std::error_code error;
  folder_ = fs::weakly_canonical(folder, error);
  folders_.clear();
  files_.clear();
  for (fs::directory_iterator entry(folder_, error), end; !error && entry != end; entry.increment(error)) {
    std::error_code ignored;
    if (entry->is_directory(ignored) && !to_utf8(entry->path().filename()).starts_with('.'))
      folders_.push_back(entry->path());
  }
  problem_ = error ? "This folder cannot be listed: " + error.message() : "";
  if (!error) files_ = list_files(folder_);
  std::erase_if(files_, [](const fs::path& file) { return !is_openable(file); });
  std::sort(folders_.begin(), folders_.end());
  folders_.insert(folders_.begin(), folder_ / "..");
}

void FileDialog::begin(Workspace& workspace) {
  purpose_ = workspace.state.dialog;
  asking_to_overwrite_ = false;
  wants_focus_ = true;
  const std::vector<fs::path>& files = workspace.document.opened().files;
  std::error_code ignored;
  enter(!files.empty() ? files[0].parent_path() : folder_.empty() ? fs::current_path(ignored) : folder_);
  stem_ = stem_of_what_is_shown(workspace);
  set_text(name_, opens(purpose_) ? ""
                                  : stem_ + (purpose_ == Dialog::save_texture ? ".wtx"
                                             : purpose_ == Dialog::save_all   ? "-packed"
                                                                              : "-screenshot.png"));
}

void FileDialog::accept(Workspace& workspace, bool may_overwrite) {
  const fs::path path = folder_ / from_utf8(name_.data());
  std::error_code ignored;
  wants_focus_ = true;
  if (purpose_ != Dialog::save_all && fs::is_directory(path, ignored) &&
      (purpose_ != Dialog::open || name_[0] != '\0')) {
    set_text(name_, "");
    return enter(path);
  }
  problem_ = opens(purpose_) && !fs::exists(path, ignored) ? "There is no such file."
             : purpose_ == Dialog::save_texture && !container_named(extension_of(path))
                 ? "End the name in .wtx, .dds, .ktx, .ktx2, .astc, .pvr or .pkm."
             : purpose_ == Dialog::save_screenshot && extension_of(path) != "png" ? "End the name in .png."
                                                                                  : "";
  if (problem_.empty() && purpose_ == Dialog::save_texture) problem_ = obstacle_to_saving(workspace);
  if (purpose_ == Dialog::save_all)
    problem_ = fs::is_regular_file(path, ignored) ? "That is a file; name a folder."
                                                  : obstacle_to_saving_all(workspace);
  asking_to_overwrite_ = problem_.empty() && !opens(purpose_) && !may_overwrite &&
                         fs::exists(path, ignored) &&
                         !(purpose_ == Dialog::save_all && fs::is_empty(path, ignored));
  if (!problem_.empty() || asking_to_overwrite_) return;
  if (purpose_ == Dialog::open) open_files(workspace.state, {path});
  if (purpose_ == Dialog::open_environment) set_environment(workspace, path);
  if (purpose_ == Dialog::save_texture) save_active_texture(workspace, path);
  if (purpose_ == Dialog::save_all) save_all_maps(workspace, path);
  if (purpose_ == Dialog::save_screenshot) workspace.state.screenshot = path;
  workspace.state.dialog = Dialog::none;
}

void FileDialog::draw_listing(Workspace& workspace) {
  fs::path entered;
  ImGui::BeginChild("listing", {0, -ImGui::GetFrameHeightWithSpacing() * 2}, true);
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(folders_.size() + files_.size()));
  while (clipper.Step()) {
    for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
      const bool is_folder = i < std::ssize(folders_);
      const fs::path& path = is_folder ? folders_[i] : files_[i - folders_.size()];
      const std::string name = to_utf8(path.filename());
      if (!text_row(i, printable(name) + (is_folder ? "/" : ""), name == name_.data(),
                    ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups))
        continue;
      if (is_folder) {
        entered = path;
      } else {
        set_text(name_, name);
        if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) accept(workspace, false);
      }
    }
  }
  ImGui::EndChild();
  if (!entered.empty()) enter(entered);
}

void FileDialog::draw(Workspace& workspace) {
  Dialog& dialog = workspace.state.dialog;
  if (dialog == Dialog::none || dialog == Dialog::help) return;
  const char* title = dialog == Dialog::open               ? "Open###file"
                      : dialog == Dialog::save_all         ? "Save the active side's maps in a folder###file"
                      : dialog == Dialog::open_environment ? "Light the scene with a panorama###file"
                      : dialog == Dialog::save_texture     ? "Save the active side's texture###file"
                                                           : "Save a screenshot###file";
  if (!ImGui::IsPopupOpen(title)) {
    begin(workspace);
    ImGui::OpenPopup(title);
  }
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({em(42), em(30)});
  if (!ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove)) return;
  // A file that was still loading when the dialog opened must not get the name of the one before it.
  if ((dialog == Dialog::save_texture || dialog == Dialog::save_all) &&
      stem_ != stem_of_what_is_shown(workspace)) {
    workspace.state.notices.warn("Nothing was saved, since another file has opened");
    dialog = Dialog::none;
    asking_to_overwrite_ = false;
    ImGui::CloseCurrentPopup();
    return ImGui::EndPopup();
  }
  dim_text(printable(to_utf8(folder_)));
  draw_listing(workspace);
  if (asking_to_overwrite_) {
    ImGui::AlignTextToFramePadding();
    text(purpose_ == Dialog::save_all ? "The folder is not empty. Overwrite files of the same names?"
                                      : printable(name_.data()) + " exists. Overwrite it?");
    if (ImGui::Button("Overwrite (Y)") || is_answered(GLFW_KEY_Y, 'y')) accept(workspace, true);
    ImGui::SameLine();
    if (ImGui::Button("Keep it (N)") || is_answered(GLFW_KEY_N, 'n')) asking_to_overwrite_ = false;
  } else {
    if (std::exchange(wants_focus_, false)) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-FLT_MIN);
    const bool entered =
        ImGui::InputTextWithHint("##name", "A name or a path", name_.data(), name_.size(),
                                 ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
    const char* verb = !opens(purpose_)                               ? "Save"
                       : purpose_ == Dialog::open && name_[0] == '\0' ? "Open this folder"
                                                                      : "Open";
    if (ImGui::Button(verb) || entered) accept(workspace, false);
    ImGui::SameLine();
    if (ImGui::Button("Cancel")) dialog = Dialog::none;
    ImGui::SameLine();
    text(problem_);
  }
  if (is_key_pressed(GLFW_KEY_ESCAPE)) dialog = Dialog::none;
  if (dialog == Dialog::none) {
    asking_to_overwrite_ = false;
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
}

}  // namespace wavetex::app
