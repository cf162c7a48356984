#include "app/viewer/viewer.hpp"

#include <GLFW/glfw3.h>
#include <imgui.h>

#include <algorithm>
#include <fstream>
#include <string>
#include <utility>

#include "app/viewer/material_operations.hpp"
#include "app/viewer/operations.hpp"
#include "app/viewer/panels/panels.hpp"
#include "app/viewer/state/settings.hpp"
#include "app/viewer/window/interface.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/platform.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

/// ImGui lays some widgets out a frame late, so each change is followed by a few frames.
constexpr int frames_after_change = 3;

std::string window_title(const Workspace& workspace) {
  const auto& subject = workspace.document.subject();
  if (!subject || workspace.state.is_live()) return workspace.state.scene + " - wavetex";
  const auto side = [&workspace](int i) {
    return workspace.sides[i].title() + (workspace.sides[i].shows_old_picture() ? " (old picture)" : "");
  };
  const std::string place =
      workspace.document.listing().opened_together ? place_text(workspace.document.listing()) + ": " : "";
  return fmt::format("{}{} - {} | {} - wavetex", place,
                     printable(to_utf8(from_utf8(subject->name).filename())), side(0), side(1));
}

void save_screenshot(Workspace& workspace, Extent size) {
  Image image(size);
  for (int y = 0; y < size.height; ++y)
    glReadPixels(0, size.height - 1 - y, size.width, 1, GL_RGBA, GL_UNSIGNED_BYTE, image.row(y));
  for (Rgba& pixel : image.texels()) pixel.a = 255;
  workspace.errands.start("Saving", [path = std::exchange(workspace.state.screenshot, {}),
                                     image = std::move(image)](const Worker::Link& link) {
    save_png(path, image);
    link.deliver([path](State& state) { state.notices.confirm("Saved " + to_utf8(path)); });
  });
}

/// An error in one step of a frame is a notice, and the window goes on.
template <class Step>
void attempt(State& state, Step step) {
  try {
    step();
  } catch (const gl::ContextLost&) {
    // The loop sees the reset, and reports it in the new window.
  } catch (const Error& error) {
    state.notices.error(error.what());
  }
}

class Viewer {
 public:
  Viewer(State state, std::optional<Extent> size)
      : window_(size ? Window(size) : Window(FitsScreen{})), workspace_(std::move(state)) {
    if (const auto path = platform::environment("WAVETEX_FRAME_LOG"))
      log_.open(from_utf8(*path), std::ios::app);
  }

  /// Gives the state to go on from if the context was lost, and nothing once the user has closed the window.
  std::optional<State> run() {
    int frames_due = frames_after_change;
    while ((glfwWindowShouldClose(window_.handle()) == 0 && !workspace_.state.quit) ||
           workspace_.is_saving()) {
      // At rest the loop wakes only to see whether a file has changed or a notice has had its time.
      const bool visible =
          window_.size().area() > 0 && glfwGetWindowAttrib(window_.handle(), GLFW_ICONIFIED) == 0;
      frames_due > 0 && visible ? glfwPollEvents()
                                : glfwWaitEventsTimeout(workspace_.is_busy() || unfinished_ ? 0.1 : 0.5);
      if (glGetGraphicsResetStatus() != GL_NO_ERROR) return state_to_reopen();
      frame_watch_.lap();
      if (auto files = interface_.take_dropped_files(); !files.empty())
        drop_files(workspace_, std::move(files));
      bool changed = true;
      attempt(workspace_.state, [&] { changed = workspace_.follow_state(); });
      changed = workspace_.state.notices.fade() || changed;
      const bool has_input = interface_.take_activity();
      if (has_input) since_input_.lap();
      if (has_input || changed) frames_due = frames_after_change;
      if (workspace_.is_animating() || workspace_.is_busy() || unfinished_)
        frames_due = std::max(frames_due, 1);
      if (frames_due == 0 || !visible) continue;
      if (!take_new_picture() && (leaves_cores_to_previews() || leaves_cores_to_first_pictures())) {
        frames_due = 0;
        continue;
      }
      draw_frame();
      if (!workspace_.is_animating())
        frames_due =
            workspace_.is_busy() && workspace_.device.is_software() && workspace_.state.dialog == Dialog::none
                ? 0
                : frames_due - 1;
    }
    workspace_.demo.stop(workspace_.state);
    save_settings(workspace_.state);
    return std::nullopt;
  }

 private:
  State state_to_reopen() {
    workspace_.demo.stop(workspace_.state);
    reload(workspace_);
    workspace_.state.notices.clear();
    return workspace_.state;
  }

  /// Whether a side's picture has changed since the last call.
  [[nodiscard]] bool take_new_picture() {
    int generations = 0;
    for (const Side& side : workspace_.sides) generations += side.generation();
    return std::exchange(generations_drawn_, generations) != generations;
  }

  /// A software driver draws on the encoder's cores, so during a drag a frame waits for a new preview, or
  /// until the slider itself would seem to lag.
  [[nodiscard]] bool leaves_cores_to_previews() const {
    constexpr double longest_wait = 0.08;
    return workspace_.device.is_software() && workspace_.is_previewing() && ImGui::IsAnyItemActive() &&
           since_swapped_.seconds() < longest_wait;
  }

  /// Nor is it worth animating half a picture, while a side has none yet and the user only waits.
  [[nodiscard]] bool leaves_cores_to_first_pictures() const {
    constexpr double longest_wait = 0.6;
    return workspace_.device.is_software() && workspace_.awaits_first_picture() && !title_.empty() &&
           since_swapped_.seconds() < std::min(longest_wait, since_input_.seconds());
  }

  void log_frame() {
    const char* prompt = panels_.is_asking_to_overwrite() ? "overwrite"
                         : Interface::is_typing()         ? "text"
                                                          : "none";
    log_ << frame_watch_.seconds() << '\t' << (workspace_.is_busy() ? "busy" : "idle") << '\t' << title_
         << '\t' << prompt << std::endl;
  }

  void draw_frame() {
    State& state = workspace_.state;
    const bool wants_screenshot = !state.screenshot.empty();
    for (const KeyPress press : interface_.begin_frame()) {
      const auto action = std::find_if(actions().begin(), actions().end(),
                                       [press](const Action& candidate) { return candidate.press == press; });
      if (action != actions().end() && state.dialog == Dialog::none) action->run(workspace_);
    }
    panels_.draw_controls(workspace_);
    attempt(state, [&] { unfinished_ = workspace_.draw(since_drawn_.lap()); });
    panels_.draw_view(workspace_);
    interface_.end_frame();
    if (wants_screenshot) save_screenshot(workspace_, window_.size());
    glfwSwapBuffers(window_.handle());
    since_swapped_.lap();
    if (const std::string title = window_title(workspace_); title != std::exchange(title_, title))
      glfwSetWindowTitle(window_.handle(), title.c_str());
    if (log_.is_open()) log_frame();
  }

  Window window_;
  Interface interface_{window_};
  Workspace workspace_;
  Panels panels_;
  bool unfinished_ = false;
  int generations_drawn_ = 0;
  std::string title_;
  Stopwatch since_drawn_;
  Stopwatch since_swapped_;
  Stopwatch since_input_;
  Stopwatch frame_watch_;
  std::ofstream log_;
};

}  // namespace

void run_viewer(State state, std::optional<Extent> size) {
  constexpr int most_resets = 3;
  for (int resets = 1;; ++resets) {
    std::optional<State> interrupted = Viewer(std::move(state), size).run();
    if (!interrupted) return;
    if (resets > most_resets) throw gl::ContextLost();
    state = std::move(*interrupted);
    std::string message = fmt::format("{}; the window was opened again", gl::ContextLost().what());
    // One reset may be another program's doing. A second points at our longest shaders.
    if (resets > 1) {
      for (SideSettings& side : state.sides) side.decoding.when = Decode::load;
      message += ", with every format decoded on load";
    }
    state.notices.error(std::move(message));
  }
}

}  // namespace wavetex::app
