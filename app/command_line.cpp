#include "app/command_line.hpp"

#include <CLI/CLI.hpp>
#include <utility>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "app/commands/lighting_arguments.hpp"
#include "app/output/messages.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/formats/registry.hpp"
#include "codecs/image/content.hpp"
#include "renderer/textures/transcoding.hpp"

namespace wavetex::app {
namespace {

std::string formats_help() {
  std::string text = "Formats, given as -f name[:key=value,...]:\n";
  for (const Format& format : formats()) {
    text += fmt::format("  {:<10}{}\n", format.name, format.summary);
    if (!format.aliases.empty()) text += fmt::format("{:12}Also called {}\n", "", join(format.aliases, ", "));
    for (const Parameter& parameter : format.parameters) {
      const std::string range = parameter.choices.empty()
                                    ? fmt::format("{} to {}", parameter.min, parameter.max)
                                    : join(parameter.choices, "|");
      text += fmt::format("{:12}{}={} ({})\n{:16}{}\n", "", parameter.name, parameter.fallback, range, "",
                          parameter.help);
    }
  }
  text += "\nFormats of other encoders, which are opened and compared, but not encoded:\n";
  for (const Format& format : decode_only_formats())
    text += fmt::format("  {:<12}{}\n", format.name, format.summary);
  text += "\nScenes, given as --scene name:\n";
  for (const SceneInfo& scene : scenes()) text += fmt::format("  {:<12}{}\n", scene.name, scene.summary);
  return text + "\nExit status: 0 done, 1 bad input or failed I/O, 2 wrong usage, 3 no usable OpenGL.";
}

Extent parse_size(std::string_view flag, const std::string& text) {
  const auto sides = split(text, 'x');
  const auto side = [&](std::size_t i) {
    const double value = sides.size() == 2 ? parse_number(sides[i]).value_or(0) : 0;
    if (value < 1 || value > max_side || value != std::floor(value))
      fail(ErrorKind::usage, "{} must be WxH with sides from 1 to {}, not '{}'", flag, max_side, text);
    return static_cast<int>(value);
  };
  return {side(0), side(1)};
}

double parse_amount(std::string_view flag, const std::string& text, bool is_size) {
  const std::size_t digits = is_size ? std::min(text.find_first_of("bBkKmMgG"), text.size()) : text.size();
  const std::string unit = to_lower(text.substr(digits));
  const std::optional<double> number = parse_number(trim(text.substr(0, digits)));
  const std::size_t power = unit.empty() ? 0 : std::string_view("bkmg").find(unit[0]);
  const bool known_unit = unit.size() < 2 || unit.substr(1) == "b" || unit.substr(1) == "ib";
  if (!number || *number < 0 || !known_unit)
    fail(ErrorKind::usage, "{} must be {}, not '{}'", flag,
         is_size ? "a size such as 200K or 1.5M" : "a number from 0 up", text);
  return std::ldexp(*number, 10 * static_cast<int>(power));
}

void parse_alpha(const std::string& text, Overrides& overrides) {
  const auto parts = split(text, ':');
  const std::optional<double> cutoff = parts.size() == 2 ? parse_number(parts[1]) : overrides.cutoff;
  const bool is_cutout = parts[0] == "cutout" && parts.size() <= 2 && cutoff > 0 && cutoff <= 1;
  if (!is_cutout && text != "opacity" && text != "data")
    fail(ErrorKind::usage,
         "--alpha must be opacity, data, cutout, or cutout:THRESHOLD with a threshold above 0 and up to 1, "
         "not '{}'",
         text);
  overrides.alpha = is_cutout ? Alpha::cutout : text == "data" ? Alpha::data : Alpha::opacity;
  overrides.cutoff = static_cast<float>(cutoff.value_or(overrides.cutoff));
}

/// Adds flags to one command. Each flag is described here once, for all commands that take it.
class Flags {
 public:
  Flags(CLI::App& command, Arguments& arguments) : command_(command), arguments_(arguments) {}

  Flags& inputs(const std::string& help, int least = 0, int most = 1 << 20) {
    const auto keep = [this_arguments = &arguments_](const CLI::results_t& names) {
      for (const std::string& name : names) this_arguments->inputs.push_back(from_utf8(name));
      return true;
    };
    command_.add_option("files", keep, help)
        ->type_name("FILE")
        ->expected(1, most)
        ->allow_extra_args(most > 1)
        ->required(least > 0);
    number("--face", arguments_.load.face, 0, 5, "One face of a cube map: +X, -X, +Y, -Y, +Z, -Z from 0");
    number("--layer", arguments_.load.layer, 0, 1 << 20,
           "One layer of an array, or slice of a volume, from 0");
    command_.get_option("--face")->each([to = &arguments_](const std::string&) { to->picks_face = true; });
    command_.get_option("--layer")->each([to = &arguments_](const std::string&) { to->picks_layer = true; });
    return *this;
  }
  Flags& output(const std::string& help) {
    text("-o,--output", "PATH", help, [](Arguments& to, const std::string& value) {
      to.output = from_utf8(value);
    })->required();
    return *this;
  }
  Flags& specs(const std::string& help, bool many, bool required = false) {
    text("-f,--format", "SPEC", help,
         [](Arguments& to, const std::string& value) { require_encoder(to.specs.emplace_back(value)); })
        ->multi_option_policy(many ? CLI::MultiOptionPolicy::TakeAll : CLI::MultiOptionPolicy::Throw)
        ->required(required);
    command_.footer(formats_help);
    return *this;
  }
  Flags& device() {
    text("--device", "NAME", "The GPU to use: its number in `wavetex devices`, or a part of its name",
         [](Arguments& to, const std::string& value) { to.device = choose_device(value); })
        ->envname("WAVETEX_DEVICE");
    return *this;
  }
  Flags& scene() {
    device();
    text("--scene", "NAME", "The scene to draw",
         [](Arguments& to, const std::string& value) { to.scene = find_scene(value).name; });
    text("--size", "WxH", "The size of the frame in pixels",
         [](Arguments& to, const std::string& value) { to.size = parse_size("--size", value); });
    return *this;
  }
  Flags& time() {
    text("--time", "SECONDS", "The moment of the animation", [](Arguments& to, const std::string& value) {
      to.time = std::fmod(parse_amount("--time", value, false), 1e6);
    });
    return *this;
  }
  Flags& lighting() {
    text("--light", "YAW,PITCH", "Move the key light, or turn the panorama, by so many degrees right and up",
         [](Arguments& to, const std::string& value) { to.camera.light = parse_light(value); });
    text("--environment", "FILE",
         "An equirectangular panorama that lights the scene, such as an .hdr or .exr",
         [](Arguments& to, const std::string& value) { to.environment = from_utf8(value); });
    text("--exposure", "STOPS", "Brighten or darken a lit scene or an HDR texture",
         [](Arguments& to, const std::string& value) { to.camera.exposure = parse_exposure(value); });
    text("--map", "NAME", "Show one map alone, unlit: its file's name, or a use such as normal or roughness",
         [](Arguments& to, const std::string& value) { to.map = value; });
    return choice("--tone-map", tone_map_names, arguments_.camera.tone_map, "What becomes of light above 1")
        .choice("--solid", solid_names, arguments_.camera.solid, "What a material with no model is shown on")
        .map_kinds();
  }
  Flags& map_kinds() {
    text("--map-kind", "FILE=KIND", "What a file in a material's folder is, such as wall_n.png=normal_dx",
         [](Arguments& to, const std::string& value) { parse_map_kind(value, to.overrides); })
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
    return *this;
  }
  Flags& filter() {
    return choice("--filter", filtering_names, arguments_.filtering, "How texels are filtered");
  }
  Flags& sampling() {
    return filter()
        .choice("--wrap", wrap_names, arguments_.wrap,
                "What lies past the texture's edges; by default, what it was encoded for")
        .choice("--method", reconstruction_names, arguments_.reconstruction,
                "How the shader reconstructs a wavelet texture")
        .toggle("--linear-light", arguments_.linear_light,
                "Decode sRGB before texels are blended, as an sRGB texture does")
        .number("--first-level", arguments_.first_level, 0, 14, "Leave finer mips or subbands off the GPU");
  }
  Flags& decoding() {
    text("--transcode", "FORMAT", "What decoded texels are kept as: rgba8, or a real-time format such as bc7",
         [](Arguments& to, const std::string& value) { to.decoding.transcode = transcoding_target(value); });
    text("--cache-memory", "SIZE",
         "The most that the tile cache may take, such as 8M; by default, what the frame needs",
         [](Arguments& to, const std::string& value) {
           to.decoding.cache_bytes =
               static_cast<std::size_t>(std::min(parse_amount("--cache-memory", value, true), 0x1p40));
         });
    command_.add_flag_callback(
        "--decode-on-load", [to = &arguments_] { to->decoding.when = Decode::load; },
        "The same as --decode load");
    choice("--decode", decode_names, arguments_.decoding.when,
           "When a format that the GPU cannot sample is decoded: at each sample, once on load, or tile by "
           "tile into a cache");
    command_.get_option("--decode")->excludes("--decode-on-load");
    command_.parse_complete_callback([to = &arguments_] {
      const Decoding& decoding = to->decoding;
      if (decoding.cache_bytes && decoding.when != Decode::cache)
        fail(ErrorKind::usage, "--cache-memory needs --decode cache");
      if (decoding.transcode != Spec() && decoding.when == Decode::sample)
        fail(ErrorKind::usage, "--transcode needs --decode load or --decode cache");
    });
    return *this;
  }
  Flags& encoding() {
    return choice("--route", route_names, arguments_.route, "Where a scene's textures are compressed")
        .number("--interval", arguments_.interval, 1, 1000,
                "The frames between updates of the reflection's cube map");
  }
  Flags& frame_size() {
    text("--frame-size", "WxH", "The size of the generated pictures that are streamed",
         [](Arguments& to, const std::string& value) { to.frame_size = parse_size("--frame-size", value); });
    return *this;
  }
  Flags& live() {
    return encoding()
        .toggle("--show-blocks", arguments_.show_blocks, "Colour the web page's blocks by kind")
        .choice("--stream", stream_format_names, arguments_.stream, "How streamed pictures are stored")
        .frame_size();
  }
  Flags& cache(const std::string& name, simulator::CacheShape& shape) {
    return number("--" + name + "-cache", shape.bytes, 64, 1 << 26, "The " + name + " cache's size in bytes")
        .number("--" + name + "-ways", shape.ways, 1, 1024, "Its ways")
        .number("--" + name + "-queue", shape.queue, 1, 1 << 16, "The accesses that its prefetch queue holds")
        .number("--" + name + "-fills", shape.fills, 1, 1 << 16, "The lines that its miss-fill queue holds");
  }
  Flags& description() {
    const auto space = [this](const char* flag, ColourSpace value, const char* help) {
      command_.add_flag_callback(
          flag,
          [to = &arguments_.overrides, value] {
            if (std::exchange(to->colour_space, value).value_or(value) != value)
              fail(ErrorKind::usage, "give --linear or --srgb, not both");
          },
          help);
    };
    space("--linear", ColourSpace::linear, "The stored values are linear, not sRGB");
    space("--srgb", ColourSpace::srgb,
          "The stored values are sRGB colour, whatever the file's marks or name say");
    choice("--role", role_names, arguments_.overrides.role,
           "What the map is for; by default, found from its marks, name and content");
    text("--alpha", "opacity|cutout[:THRESHOLD]|data",
         "What the fourth channel is. A cut-out's threshold is 0.5 by default",
         [](Arguments& to, const std::string& value) { parse_alpha(value, to.overrides); });
    return to_srgb();
  }
  Flags& to_srgb() {
    return toggle("--to-srgb", arguments_.overrides.to_srgb,
                  "Convert colour that has another profile or other primaries to sRGB");
  }
  Flags& depth() {
    command_.add_option("--depth", arguments_.depth, "The bits of each channel of a PNG; by default, 8")
        ->check(CLI::IsMember({8, 16}));
    return *this;
  }
  Flags& json() { return toggle("--json", arguments_.json, "Print one JSON object"); }
  Flags& source() {
    text("--source", "IMAGE", "The picture that compressed inputs were made from",
         [](Arguments& to, const std::string& value) { to.source = from_utf8(value); });
    return *this;
  }

  Flags& toggle(const std::string& flag, bool& value, const std::string& help) {
    command_.add_flag(flag, value, help);
    return *this;
  }
  Flags& number(const std::string& flag, int& value, int least, int most, const std::string& help) {
    command_.add_option(flag, value, help)->check(CLI::Range(least, most).description(""));
    return *this;
  }
  /// `value` is an enumeration, or an optional one.
  template <class Value, std::size_t N>
  Flags& choice(const std::string& flag, const std::array<std::string_view, N>& names, Value& value,
                const std::string& help) {
    using Enum = typename decltype(std::optional(value))::value_type;
    text(flag, join(names, "|"), help, [&names, &value, flag](Arguments&, const std::string& name) {
      const auto found = std::find(names.begin(), names.end(), name);
      if (found == names.end())
        fail(ErrorKind::usage, "{} must be one of {}, not '{}'", flag, join(names, ", "), name);
      value = static_cast<Enum>(found - names.begin());
    });
    return *this;
  }
  CLI::Option* text(const std::string& flag, const std::string& kind, const std::string& help,
                    const std::function<void(Arguments&, const std::string&)>& keep) {
    const auto keep_all = [keep, this_arguments = &arguments_](const CLI::results_t& values) {
      for (const std::string& value : values) keep(*this_arguments, value);
      return true;
    };
    return command_.add_option(flag, keep_all, help)->type_name(kind);
  }

 private:
  CLI::App& command_;
  Arguments& arguments_;
};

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
