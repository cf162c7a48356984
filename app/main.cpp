#include <cstdio>
#include <exception>
#include <new>

#include "app/command_line.hpp"
#include "app/output/messages.hpp"
#include "app/platform.hpp"

int main(int argc, char** argv) {
  using namespace wavetex;
  try {
    platform::finish_writes_on_interrupt();
    platform::keep_freed_memory();
    const app::ExitStatus status = app::run_command_line(platform::utf8_arguments(argc, argv));
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
      throw Error(ErrorKind::io, "cannot write to standard output");
    return static_cast<int>(status);
  } catch (const Error& error) {
    app::print_error(error.what());
    return static_cast<int>(app::exit_status_for(error.kind()));
  } catch (const std::bad_alloc&) {
    app::print_error("out of memory");
  } catch (const std::exception& error) {
    app::print_error(error.what());
  }
  return static_cast<int>(app::ExitStatus::failed);
}
