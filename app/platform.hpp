#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

// The program's calls that differ between operating systems. They change the whole process, or ask about its
// user, so a library must not make them.

namespace wavetex::platform {

/// The program's arguments after its name, in UTF-8. On Windows `argv` is in the system's code page, so they
/// come from the system, and the console is set to show UTF-8.
[[nodiscard]] std::vector<std::string> utf8_arguments(int argc, char** argv);

[[nodiscard]] bool is_terminal(std::FILE* stream);
/// Where this user's settings belong; empty if there is no such place.
[[nodiscard]] std::filesystem::path configuration_folder();
/// Makes the calling thread give way to the window's.
void lower_thread_priority();

/// From now on, an interrupt waits until no file is half written, and a file-size limit fails the write where
/// it would end the process.
void finish_writes_on_interrupt();

/// Keeps some freed memory for the next image, in place of returning it at once.
void keep_freed_memory();

}  // namespace wavetex::platform
