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
#include "codecs/core/fmt.hpp"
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
  const bool is_of_all = has_maps(*subject) && workspace.state.dialog != Dialog::save_texture &&
                         workspace.state.dialog != Dialog::export_shader;
  return to_utf8(from_utf8(is_of_all ? subject->name : workspace.chosen_source()->name).stem());
}

bool opens(Dialog purpose) { return purpose == Dialog::open || purpose == Dialog::open_environment; }

bool names_folder(Dialog purpose) { return purpose == Dialog::save_all || purpose == Dialog::export_shader; }

struct Wording {
  const char* title;
  /// What the proposed name ends in.
  const char* ending = "";
};

Wording wording_of(Dialog purpose) {
  switch (purpose) {
    case Dialog::open_environment: return {"Light the scene with a panorama###file"};
    case Dialog::save_texture: return {"Save the active side's texture###file", ".wtx"};
    case Dialog::save_all: return {"Save the active side's maps in a folder###file", "-packed"};
    case Dialog::export_shader:
      return {"Export the active side's shader and data to a folder###file", "-export"};
    case Dialog::save_chart: return {"Save the demo's chart###file", "-fill-rate.png"};
    case Dialog::save_screenshot: return {"Save a screenshot###file", "-screenshot.png"};
    default: return {"Open###file"};
  }
}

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
  set_text(name_, opens(purpose_) ? "" : stem_ + wording_of(purpose_).ending);
}

std::string FileDialog::problem_with(const Workspace& workspace, const fs::path& path) const {
  std::error_code ignored;
  if (opens(purpose_)) return fs::exists(path, ignored) ? "" : "There is no such file.";
  if (names_folder(purpose_)) {
    return fs::is_regular_file(path, ignored) ? "That is a file; name a folder."
           : purpose_ == Dialog::save_all     ? obstacle_to_saving_all(workspace)
                                              : obstacle_to_exporting(workspace);
  }
  if (purpose_ != Dialog::save_texture) return extension_of(path) == "png" ? "" : "End the name in .png.";
  return container_named(extension_of(path)) ? obstacle_to_saving(workspace)
                                             : "Choose one of the containers above.";
}

void FileDialog::draw_options(Workspace& workspace) {
  ImGui::AlignTextToFramePadding();
  dim_text(purpose_ == Dialog::save_texture ? "Container" : "Language");
  if (purpose_ == Dialog::export_shader) {
    next_tool(6);
    choose("##language", workspace.state.export_language, language_names);
    return tooltip("GLSL 4.50; GLSL ES 3.00, for WebGL 2 and phones; or HLSL");
  }
  const State& state = workspace.state;
  const Side& side = workspace.active_side();
  const Spec spec = side.is_finished()
                        ? side.encoding()->textures[chosen_image(state, *side.encoding()->subject)]->spec
                        : edited_spec(state, state.active);
  fs::path name = from_utf8(name_.data());
  for (const Container& container : containers()) {
    const bool as_it_is = container.holds(spec);
    if (!as_it_is && !container.holds(sampled_spec(spec))) continue;
    ImGui::SameLine();
    if (choice_button(fmt::format(".{}", container.extension).c_str(),
                      extension_of(name) == container.extension))
      set_text(name_, to_utf8(name.replace_extension(container.extension)));
    tooltip(fmt::format("{}{}{}", container.name, as_it_is ? "" : ", with the unpacked blocks",
                        container.holds_mips ? "" : "; it holds no mips"));
  }
}

void FileDialog::accept(Workspace& workspace, bool may_overwrite) {
  const fs::path path = folder_ / from_utf8(name_.data());
  std::error_code ignored;
  wants_focus_ = true;
  if (!names_folder(purpose_) && fs::is_directory(path, ignored) &&
      (purpose_ != Dialog::open || name_[0] != '\0')) {
    set_text(name_, "");
    return enter(path);
  }
  problem_ = problem_with(workspace, path);
  asking_to_overwrite_ = problem_.empty() && !opens(purpose_) && !may_overwrite &&
                         fs::exists(path, ignored) &&
                         !(names_folder(purpose_) && fs::is_empty(path, ignored));
  if (!problem_.empty() || asking_to_overwrite_) return;
  if (purpose_ == Dialog::open) open_files(workspace.state, {path});
  if (purpose_ == Dialog::open_environment) set_environment(workspace, path);
  if (purpose_ == Dialog::save_texture) save_active_texture(workspace, path);
  if (purpose_ == Dialog::save_all) save_all_maps(workspace, path);
  if (purpose_ == Dialog::export_shader) export_active_texture(workspace, path);
  if (purpose_ == Dialog::save_chart) save_demo_chart(workspace, path);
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
  const char* title = wording_of(dialog).title;
  if (!ImGui::IsPopupOpen(title)) {
    begin(workspace);
    ImGui::OpenPopup(title);
  }
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({em(42), em(30)});
  if (!ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove)) return;
  // A file that was still loading when the dialog opened must not get the name of the one before it.
  if ((dialog == Dialog::save_texture || names_folder(dialog)) && stem_ != stem_of_what_is_shown(workspace)) {
    workspace.state.notices.warn("Nothing was saved, since another file has opened");
    dialog = Dialog::none;
    asking_to_overwrite_ = false;
    ImGui::CloseCurrentPopup();
    return ImGui::EndPopup();
  }
  dim_text(printable(to_utf8(folder_)));
  if (dialog == Dialog::save_texture || dialog == Dialog::export_shader) draw_options(workspace);
  draw_listing(workspace);
  want_letters(name_.data());
  if (asking_to_overwrite_) {
    ImGui::AlignTextToFramePadding();
    text(names_folder(purpose_) ? "The folder is not empty. Overwrite files of the same names?"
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
