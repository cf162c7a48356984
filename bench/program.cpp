// The built program from outside: large images, batches, and the window.

#include <algorithm>
#include <array>
#include <chrono>
#include <fstream>
#include <string>
#include <thread>
#include <vector>

#include "bench/bench.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/text.hpp"
#include "tests/support/process.hpp"

namespace wavetex::bench {
namespace {

using testing::ViewerSession;

/// Uncompressed, so that reading it takes little of the time.
std::string write_large(const testing::Scratch& scratch, int side) {
  const Image image = testing::tiled_to(testing::kodak(100)[0], {side, side});
  return scratch.write(
      fmt::format("{}.pam", side),
      fmt::format("P7\nWIDTH {0}\nHEIGHT {0}\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n{1}", side,
                  text_of(bytes_of(image.texels()))));
}

/// A field of /proc/PID/stat, counted from 1.
double process_figure(int id, int field) {
  std::ifstream stat(fmt::format("/proc/{}/stat", id));
  std::string word;
  while (field-- > 0) stat >> word;
  return std::stod(word);
}

/// The pictures that reach the window during a steady drag of five seconds: first fitted to the pane, and
/// then at one texel a pixel.
void drag_rates(const testing::Scratch& scratch) {
  constexpr int moves = 300;
  for (const int side : {512, 4096}) {
    const std::string file = write_large(scratch, side);
    for (const char* spec : {"adaptive", "adaptive:threshold=4", "wavelet", "gst"}) {
      const ViewerSession session({file, "--scene", "flat", "-f", spec, "-f", "bc1"});
      const auto rate = [&] {
        (void)session.settles_on("| bc1");
        const std::size_t first = session.frames().size();
        const Stopwatch watch;
        session.drag_rate_slider(moves);
        const double seconds = watch.seconds();
        const std::size_t pictures = session.previews(first).size();
        session.send({"mouseup", "1"});
        return static_cast<double>(pictures) / seconds;
      };
      const double fitted = rate();
      session.send({"key", "z", "sleep", "0.5"});
      print_row(fmt::format("New pictures a second during a drag, `{0}`, {1}x{1}", spec, side),
                fmt::format("{:.1f}", fitted), fmt::format("{:.1f} at one texel a pixel", rate()));
    }
  }
}

void frames_while_encoding(const testing::Scratch& scratch) {
  // These two have the shortest ordinary frames, and need no new shader for a new file.
  const std::string small = write_large(scratch, 256);
  ViewerSession session(
      {small, write_large(scratch, 4096), small, "--scene", "tunnel", "-f", "bc3", "-f", "bc1"});
  (void)session.settles_on("256.pam");
  const std::size_t settled = session.frames().size();
  testing::eventually([&] { return session.frames().size() > settled + 40; });
  const std::size_t start = session.frames().size();
  session.send({"mousemove", "300", "300", "key", "Right"});
  (void)session.settles_on("4096.pam");
  std::vector<double> seconds;
  for (const ViewerSession::Frame& frame : session.frames()) seconds.push_back(frame.seconds);
  const double ordinary = median({&seconds[start - 25], &seconds[start]});
  print_row("Longest frame while 4096x4096 loads and encodes",
            fmt::format("{:.1f}x", *std::max_element(seconds.begin() + static_cast<std::ptrdiff_t>(start),
                                                     seconds.end()) /
                                       ordinary),
            fmt::format("an ordinary frame: {:.0f} ms", 1000 * ordinary));
}

void await_first_picture(const ViewerSession& session) {
  testing::eventually([&] {
    return !session.frames().empty() && session.frames().back().title.find("adaptive") != std::string::npos;
  });
}

void rest_and_growth() {
  ViewerSession session({});
  await_first_picture(session);
  session.send({"mousemove", "300", "300", "key", "space"});
  std::this_thread::sleep_for(std::chrono::seconds(6));
  const int id = session.viewer().id();
  const double ticks = process_figure(id, 14) + process_figure(id, 15);
  std::this_thread::sleep_for(std::chrono::seconds(4));
  print_row("CPU use while paused",
            fmt::format("{:.1f}%", (process_figure(id, 14) + process_figure(id, 15) - ticks) / 4));

  // The first changes fill the caches of shaders and tables.
  double before = 0;
  for (int change = -40; change < 200; ++change) {
    if (change == 0) before = process_figure(id, 24);
    const std::size_t count = session.frames().size();
    session.send({"key", change % 2 == 0 ? "Right" : change / 2 % 2 == 0 ? "Down" : "Up"});
    testing::eventually([&] { return session.frames().size() > count + 1; });
    (void)session.settles_on("");
  }
  print_row("Memory growth over 200 changes of format and file",
            fmt::format("{:+.0f} MB", (process_figure(id, 24) - before) * 4096 / 1e6));
}

}  // namespace

void scaling() {
  const testing::Scratch scratch;
  const std::array files{write_large(scratch, 2048), write_large(scratch, 4096), write_large(scratch, 8192)};
  for (const std::string spec : {"wavelet", "adaptive", "bc1", "bc7", "astc", "pvrtc", "gst", "lossless"}) {
    std::array<double, 3> seconds{1e30, 1e30, 1e30};
    std::array<double, 3> megabytes{};
    for (const std::size_t i : {1, 0, 2, 0, 2, 0, 2}) {
      if (i == 1 && spec != "wavelet" && spec != "adaptive") continue;
      const testing::Finished result =
          testing::wavetex_run({"encode", files[i], "-f", spec, "-o", scratch / "out.wtx", "--json"});
      const std::string key = "\"encode_seconds\":";
      seconds[i] = std::min(seconds[i], std::stod(result.out.substr(result.out.find(key) + key.size())));
      megabytes[i] = result.peak_megabytes;
    }
    print_row(
        fmt::format("`{}` at 8192x8192", spec),
        fmt::format("{:.2f}x the time a texel, {:.0f} MB", seconds[2] / seconds[0] / 16, megabytes[2]),
        megabytes[1] > 0 ? fmt::format("2048x2048; {:.0f} MB at 4096x4096", megabytes[1]) : "2048x2048");
  }
  const auto batch = [&](const char* threads) {
    return [&, threads] {
      testing::wavetex_run({"encode", (testing::data_folder() / "corpus/kodak").string(), "-f", "adaptive",
                            "-o", scratch / "batch", "--threads", threads});
    };
  };
  const auto seconds = best_seconds({batch("1"), batch("2")}, 5);
  print_row("A batch on two cores", fmt::format("{:.2f}x", seconds[0] / seconds[1]), "one core");
}

void dragging() { drag_rates(testing::Scratch()); }

void start() {
  const auto seconds_to_picture = [] {
    const ViewerSession session({});
    await_first_picture(session);
    return session.seconds_since_start();
  };
  // This one fills the driver's shader cache.
  (void)seconds_to_picture();
  std::vector<double> seconds(7);
  std::ranges::generate(seconds, seconds_to_picture);
  std::ranges::sort(seconds);
  print_row("Start to first picture", fmt::format("{:.2f} s", median(seconds)),
            fmt::format("{:.2f} to {:.2f} s", seconds.front(), seconds.back()));
}

void viewer() {
  frames_while_encoding(testing::Scratch());
  rest_and_growth();
}

}  // namespace wavetex::bench
