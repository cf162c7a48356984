#include "app/devices.hpp"

#include <algorithm>
#include <cstdlib>

#include "app/output/messages.hpp"
#include "app/viewer/window/window.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/platform.hpp"
#include "codecs/core/text.hpp"
#include "renderer/gl/context.hpp"

namespace wavetex::app {
namespace {

std::shared_ptr<void> open_context(const std::optional<ChosenDevice>& chosen) {
  try {
    auto context =
        std::make_shared<gl::HeadlessContext>(chosen ? std::optional(chosen->adapter) : std::nullopt);
    stop_at_opengl_errors_if_asked();
    return context;
  } catch (const Error& without_window) {
    try {
      return std::make_shared<Window>(std::nullopt);
    } catch (const Error&) {
      throw Error(without_window);
    }
  }
}

}  // namespace

ChosenDevice choose_device(std::string_view wanted) {
  const std::vector<gl::Adapter> adapters = gl::list_adapters();
  const bool by_number = wanted.size() <= 2 && parse_number(wanted);
  std::vector<std::string> names;
  for (std::size_t i = 0; i < adapters.size(); ++i) {
    const gl::Adapter& adapter = adapters[i];
    names.push_back(fmt::format("{} ({})", i, adapter.name));
    if (by_number ? wanted != std::to_string(i)
                  : to_lower(adapter.vendor + " " + adapter.name).find(to_lower(wanted)) == std::string::npos)
      continue;
    if (!adapter.obstacle.empty()) fail(ErrorKind::graphics, "--device {}: {}", wanted, adapter.obstacle);
    for (const gl::Variable& variable : gl::variables_for_window(adapter))
      platform::set_environment(variable.name, variable.value);
    return {i, adapter.name};
  }
  if (names.empty()) fail(ErrorKind::graphics, "--device {}: this system does not list its devices", wanted);
  fail(ErrorKind::usage, "there is no device '{}'; the devices are {}", wanted, join(names, ", "));
}

void stop_at_opengl_errors_if_asked() {
  if (!platform::environment("WAVETEX_GL_DEBUG")) return;
  gl::report_errors_to([](const char* message) {
    print_error(fmt::format("OpenGL's debug output: {}", message));
    std::abort();
  });
}

std::vector<std::string> speed_caveats(const gl::Device& device, bool emulated) {
  std::vector<std::string> caveats;
  if (device.is_software())
    caveats.emplace_back(
        "This is a software driver: its speeds, and its ranking of formats, are not a GPU's.");
  if (emulated)
    caveats.emplace_back(
        "The driver emulates ASTC or ETC by unpacking it, so an emulated fill rate, its rank and its real "
        "memory are not the format's.");
  return caveats;
}

Offscreen::Offscreen(const std::optional<ChosenDevice>& chosen) : context_(open_context(chosen)) {}

}  // namespace wavetex::app
