#include "app/command_line.hpp"

#include <CLI/CLI.hpp>

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "app/flags.hpp"
#include "app/output/messages.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

void add_target_flags(Flags& flags, const std::string& memory_help, const std::string& psnr_help,
                      const std::string& flip_help) {
  flags.text("--max-memory", "SIZE", memory_help, [](Arguments& to, const std::string& value) {
    to.budget.gpu_bytes = parse_amount("--max-memory", value, true);
  });
  flags.text("--min-psnr", "DB", psnr_help, [](Arguments& to, const std::string& value) {
    to.budget.psnr = parse_amount("--min-psnr", value, false);
  });
  flags.text("--max-flip", "F", flip_help, [](Arguments& to, const std::string& value) {
    to.budget.flip = parse_number(value);
    if (!to.budget.flip || *to.budget.flip < 0 || *to.budget.flip > 1)
      fail(ErrorKind::usage, "--max-flip must be a number from 0 to 1, not '{}'", value);
  });
}

void add_pack_flags(Flags flags, Arguments& arguments) {
  flags.inputs("Folders of maps, trees of them, models or pictures", 1)
      .output("The folder for the textures and their manifest")
      .choice("--formats", family_names, arguments.budget.family,
              "Keep to the formats that graphics APIs take as they are, or to one family of those")
      .description()
      .map_kinds()
      .number("--threads", arguments.threads, 1, 4096, "Use at most this many threads")
      .json();
  add_target_flags(flags, "The GPU memory for all maps together, with mips, such as 20M",
                   "The least PSNR of each map", "The most FLIP of each map, such as 0.05");
}

void add_comparison_flags(Flags flags, Arguments& arguments) {
  flags.inputs("Pictures, texture files or models")
      .specs("A format to try; by default, all that suit the picture", true)
      .source()
      .map_kinds()
      .description()
      .device()
      .json()
      .toggle("--mips", arguments.mips, "Encode all levels, count them in every size, and measure them")
      .choice("--formats", family_names, arguments.budget.family,
              "Keep to the formats that graphics APIs take as they are, or to one family of those")
      .toggle("--csv", arguments.csv, "Print comma-separated values");
  flags.text("--report", "OUT.html", "Also write a self-contained page",
             [](Arguments& to, const std::string& value) { to.report = from_utf8(value); });
  flags.text("--max-disk", "SIZE", "Name the best format within this file size",
             [](Arguments& to, const std::string& value) {
               to.budget.file_bytes = parse_amount("--max-disk", value, true);
             });
  add_target_flags(
      flags, "Name the best format within this much GPU memory, such as 200K; a material's maps share it",
      "Name the smallest format that reaches this quality",
      "Name the smallest format whose FLIP is at most this, such as 0.05");
  flags.text("--max-log-error", "STOPS",
             "For HDR: name the smallest format whose log error is at most this, such as 0.05",
             [](Arguments& to, const std::string& value) {
               to.budget.log_error = parse_amount("--max-log-error", value, false);
             });
}

void add_commands(CLI::App& program, Arguments& arguments, Command& chosen) {
  const auto add = [&](CLI::App& parent, const std::string& name, const std::string& help, Command command) {
    return Flags(*parent.add_subcommand(name, help)->callback([&chosen, command] { chosen = command; }),
                 arguments);
  };
  add(program, "view", "Compare formats in a window (the default command)", view_command)
      .inputs("Pictures, texture files, models or folders")
      .specs("The format of each side, up to four", true)
      .scene()
      .time()
      .lighting()
      .sampling()
      .decoding()
      .source()
      .description()
      .live()
      .choice("--view", view_mode_names, arguments.view_mode, "How the sides are shown")
      .text("--set", "KEY=VALUE",
            "Any other part of the view, such as zoom=4, channel=red or b.method=recursive",
            [](Arguments& to, const std::string& value) { to.view_settings.push_back(value); })
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  add(program, "render", "Draw one frame to a PNG", render_command)
      .inputs("A picture, texture file, material or model; or the frames of a streaming scene")
      .output("The PNG to write")
      .specs("The format to draw; by default, the file as it is", false)
      .scene()
      .time()
      .lighting()
      .sampling()
      .decoding()
      .description()
      .live()
      .source()
      .choice("--view", frame_view_names, arguments.frame_view,
              "The frame, or the map of its FLIP against the original's frame, whose mean is printed")
      .json();
  add(program, "encode", "Compress pictures", encode_command)
      .inputs("Pictures or folders; by default, the embedded textures")
      .specs("The format to write", false, true)
      .output("A texture file, or a folder for many")
      .toggle("--mips", arguments.mips, "Write all levels down to 1x1")
      .toggle("--new-mips", arguments.overrides.new_mips,
              "Write all levels, and replace the file's own mips by filtered ones")
      .toggle("--recursive", arguments.recursive,
              "Take the folders within folders too, and mirror their tree")
      .description()
      .toggle("--gpu", arguments.gpu, "Encode in a compute shader")
      .device()
      .toggle("--zstd", arguments.zstd, "Supercompress a KTX 2 file")
      .number("--threads", arguments.threads, 1, 4096, "Use at most this many threads")
      .json()
      .text("--container", "EXT", "The container of files written to a folder; by default, wtx",
            [](Arguments& to, const std::string& value) {
              to.container = to_lower(value.substr(value.starts_with('.') ? 1 : 0));
            });
  add(program, "decode", "Write a file as a picture, or move its blocks to another container", decode_command)
      .inputs("A picture or texture file", 1, 1)
      .output("A .png, .exr or .hdr picture, or a texture file")
      .number("--level", arguments.level, 0, 1 << 20, "The mip to write, or to start from")
      .depth()
      .to_srgb()
      .toggle("--gpu", arguments.gpu, "Decode in compute shaders")
      .device()
      .toggle("--zstd", arguments.zstd, "Supercompress a KTX 2 file");
  add_comparison_flags(add(program, "compare", "Measure formats on pictures", compare_command), arguments);
  add_pack_flags(add(program, "pack", "Compress materials and models to one budget or quality", pack_command),
                 arguments);
  add(program, "info", "Describe a picture, texture file, model or material", info_command)
      .inputs("The files or folders to describe", 1)
      .map_kinds()
      .to_srgb()
      .json();

  add(program, "devices", "List the GPUs and software drivers that --device can choose", devices_command)
      .device()
      .json();

  CLI::App& bench = *program.add_subcommand("bench", "Measure speed on this device")->require_subcommand(1);
  add(bench, "fillrate", "Pixels shaded a second in each format", bench_fill_rate_command)
      .inputs("Pictures, texture files or models")
      .specs("A format to time", true)
      .scene()
      .lighting()
      .sampling()
      .decoding()
      .description()
      .json();
  add(bench, "dynamic", "What compressing rendered textures costs and saves", bench_dynamic_command)
      .inputs("Pictures to compress in place of a scene's")
      .to_srgb()
      .specs("A real-time format to time", true)
      .scene()
      .filter()
      .encoding()
      .json();
  add(bench, "load", "The time from a file to a texture, in each way of storing it", bench_load_command)
      .inputs("Pictures or a folder; by default, generated ones")
      .to_srgb()
      .specs("The settings of gst; the other rows have none", true)
      .scene()
      .filter()
      .frame_size()
      .number("--threads", arguments.threads, 1, 4096,
              "Decode on at most this many threads; the GST paper's table 2 has one")
      .json();

  simulator::Hardware& hardware = arguments.hardware;
  add(program, "simulate", "Replay a frame through models of texture caches", simulate_command)
      .inputs("Pictures, materials or models")
      .to_srgb()
      .scene()
      .time()
      .filter()
      .cache("conventional", hardware.conventional)
      .cache("tile", hardware.tile)
      .cache("index", hardware.index)
      .cache("leaf", hardware.leaf)
      .toggle("--large-caches", arguments.large_caches,
              "Four times the bytes and the ways, as the slides have for four textures")
      .toggle("--reserve-fills", hardware.reserves_fills,
              "A miss waits for its place in the miss-fill queue before it asks for its line")
      .number("--memory-latency", hardware.memory_latency, 0, 100000, "In cycles")
      .number("--memory-bandwidth", hardware.bytes_per_cycle, 1, 4096, "In bytes a cycle")
      .number("--decompression-latency", hardware.decompression_latency, 0, 100000, "In cycles")
      .json();
  add(program, "export", "Write a texture's shader and data for an engine", export_command)
      .inputs("A texture that is sampled in a shader", 1, 1)
      .output("The folder to write")
      .choice("--language", language_names, arguments.language,
              "GLSL 4.50, which is the default, GLSL ES 3.00, or HLSL")
      .sampling()
      .decoding();
  add(program, "page", "Write a web page that compares formats on its visitor's GPU", page_command)
      .inputs("A picture or texture file; by default, an embedded texture", 0, 1)
      .output("The HTML file to write")
      .specs("A format to offer; by default, adaptive, wavelet, bc1, bc7 and astc", true)
      .description();
}

[[noreturn]] void refuse_command(const CLI::App& program, const std::string& word) {
  std::vector<std::string_view> names{"help"};
  for (const CLI::App* command : program.get_subcommands({})) names.push_back(command->get_name());
  const std::string_view nearest = nearest_name(to_lower(word), names);
  fail(ErrorKind::usage, "'{}' is neither a command nor a file; {}", word,
       nearest.empty() ? "see wavetex --help" : fmt::format("did you mean {}?", nearest));
}

/// CLI11 writes how often a list of files may be given as "(1x)" or "x [1,1048576]".
class PlainUsage : public CLI::Formatter {
 public:
  std::string make_option_usage(const CLI::Option* option) const override {
    const std::string files = option->get_expected_max() > 1 ? "FILE..." : "FILE";
    return option->get_required() ? files : "[" + files + "]";
  }
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_positional() ? "" : CLI::Formatter::make_option_opts(option);
  }
};

/// Puts `view` in front unless a command is named, and takes `help COMMAND` for `COMMAND --help`. CLI11 wants
/// the words in reverse.
std::vector<std::string> words_for(const CLI::App& program, std::vector<std::string> words) {
  if (!words.empty() && words[0] == "help" && !std::filesystem::is_regular_file("help")) {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const std::string first = words.empty() ? "view" : words[0];
  const auto named = [&](const CLI::App* command) { return command->get_name() == first; };
  if (words.empty() || (first != "-h" && first != "--help" && first != "--version" &&
                        program.get_subcommands(named).empty())) {
    std::error_code ignored;
    const bool mistyped = !words.empty() && first.find_first_of("-./\\") == std::string::npos &&
                          !std::filesystem::exists(from_utf8(first), ignored);
    if (mistyped) refuse_command(program, first);
    words.insert(words.begin(), "view");
  }
  return {words.rbegin(), words.rend()};
}

}  // namespace

ExitStatus run_command_line(std::vector<std::string> words) {
  CLI::App program("Textures that stay compressed on the GPU.", "wavetex");
  program.set_version_flag("--version", "wavetex " WAVETEX_VERSION);
  program.formatter(std::make_shared<PlainUsage>());
  program.require_subcommand(1);
  // On Windows too, a word that starts with a slash is a path.
  program.allow_windows_style_options(false);
  Arguments arguments;
  Command command = nullptr;
  add_commands(program, arguments, command);
  program.footer(formats_help);
  try {
    program.parse(words_for(program, std::move(words)));
  } catch (const CLI::Success& request) {
    program.exit(request);
    return ExitStatus::done;
  } catch (const CLI::ParseError& error) {
    fail(ErrorKind::usage, "{}; see wavetex --help",
         replace_all(error.what(), "files is required", "a file is required"));
  }
  if (arguments.json && arguments.csv) fail(ErrorKind::usage, "give --json or --csv, not both");
  arguments.mips = arguments.mips || arguments.overrides.new_mips;
  return command(arguments);
}

}  // namespace wavetex::app
