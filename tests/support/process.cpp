#include "tests/support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string_view>
#include <thread>
#include <utility>

#include "codecs/core/bytes.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/stopwatch.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::testing {
namespace {

std::string text_in(const std::string& path) {
  return std::filesystem::exists(path) ? std::string(text_of(read_file(path))) : "";
}

}  // namespace

Process::Process(const Words& words, const Words& environment) {
  Words all{"env", "-u", "DISPLAY", "-u", "WAYLAND_DISPLAY"};
  all.insert(all.end(), environment.begin(), environment.end());
  all.insert(all.end(), words.begin(), words.end());
  std::vector<char*> pointers(all.size() + 1);
  std::transform(all.begin(), all.end(), pointers.begin(), [](std::string& word) { return word.data(); });
  // A child starts with its parent's peak of memory, so that is reset.
  std::ofstream("/proc/self/clear_refs") << 5;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (files_ / "out").c_str(), O_WRONLY | O_CREAT,
                                   0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (files_ / "err").c_str(), O_WRONLY | O_CREAT,
                                   0600);
  const int error = posix_spawnp(&id_, "env", &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + words[0]);
}

Process::~Process() {
  if (id_ == 0) return;
  kill(id_, SIGTERM);
  waitpid(id_, nullptr, 0);
}

std::string Process::out() const { return text_in(files_ / "out"); }
std::string Process::err() const { return text_in(files_ / "err"); }

Finished Process::wait() {
  int status = 0;
  rusage usage{};
  wait4(std::exchange(id_, 0), &status, 0, &usage);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out(), err(),
          static_cast<double>(usage.ru_maxrss) * 1024 / 1e6};
}

Finished run(const Words& words, const Words& environment) { return Process(words, environment).wait(); }

Finished wavetex_run(Words arguments, Words environment) {
  arguments.insert(arguments.begin(), (build_folder() / "wavetex").string());
  // Without this, libwayland adds a line of its own to the program's errors.
  environment.push_back("XDG_RUNTIME_DIR=" + std::filesystem::temp_directory_path().string());
  return run(arguments, environment);
}

bool eventually(const std::function<bool()>& condition) {
  for (const Stopwatch watch; watch.seconds() < 120;
       std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
    if (condition()) return true;
  }
  return false;
}

ViewerSession::ViewerSession(const Words& arguments, const std::string& settings, Words environment)
    : server_({"Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"}) {
  if (!eventually([&] { return server_.out().ends_with('\n'); }))
    throw std::runtime_error("Xvfb did not start: " + server_.err());
  display_ = "DISPLAY=:" + std::string(trim(server_.out()));
  if (!settings.empty()) home_.write("wavetex/settings.json", settings);
  Words words{(build_folder() / "wavetex").string(), "view"};
  if (std::ranges::count(arguments, "--size") == 0) words.insert(words.end(), {"--size", "1280x720"});
  words.insert(words.end(), arguments.begin(), arguments.end());
  since_start_.lap();
  environment.insert(environment.end(), {display_, "XDG_CONFIG_HOME=" + home_.path().string(),
                                         "WAVETEX_FRAME_LOG=" + home_ / "frames"});
  viewer_ = std::make_unique<Process>(words, environment);
}

void ViewerSession::send(const Words& words) const {
  Words all{"xdotool"};
  all.insert(all.end(), words.begin(), words.end());
  if (const Finished sent = run(all, {display_}); sent.status != 0)
    throw std::runtime_error("xdotool failed: " + sent.err);
}

void ViewerSession::drag_rate_slider(int moves) const {
  constexpr int left = 1110;
  constexpr int sweep = 120;
  const std::string row = "65";
  Words words{"mousemove", std::to_string(left), row, "mousedown", "1"};
  for (int move = 1; move <= moves; ++move) {
    const int x = left + sweep - std::abs(move % (2 * sweep) - sweep);
    words.insert(words.end(), {"sleep", "0.016", "mousemove", std::to_string(x), row});
  }
  send(words);
}

Image ViewerSession::screenshot() const {
  run({"import", "-window", "root", "-depth", "8", home_ / "screen.ppm"}, {display_});
  return load_image(home_ / "screen.ppm");
}

std::vector<ViewerSession::Frame> ViewerSession::frames() const {
  const std::string log = text_in(home_ / "frames");
  std::vector<Frame> frames;
  for (const std::string_view line : split(std::string_view(log).substr(0, log.rfind('\n') + 1), '\n')) {
    if (const auto cells = split(line, '\t'); cells.size() == 4)
      frames.push_back({parse_number(cells[0]).value_or(0), cells[1] == "busy", std::string(cells[2]),
                        std::string(cells[3])});
  }
  return frames;
}

std::vector<std::string> ViewerSession::previews(std::size_t first) const {
  const std::vector<Frame> all = frames();
  std::vector<std::string> titles;
  for (const Frame& frame : std::span(all).subspan(first)) {
    if (frame.title.find("(preview)") != std::string::npos &&
        (titles.empty() || titles.back() != frame.title))
      titles.push_back(frame.title);
  }
  return titles;
}

bool ViewerSession::settles_on(const std::string& text) const {
  return eventually([&] {
    const std::vector<Frame> all = frames();
    return !all.empty() && !all.back().busy && all.back().title.find(text) != std::string::npos;
  });
}

bool ViewerSession::prompts_for(const std::string& prompt) const {
  return eventually([&] {
    const std::vector<Frame> all = frames();
    return !all.empty() && all.back().prompt == prompt;
  });
}

}  // namespace wavetex::testing
