#pragma once

#include <CLI/CLI.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "app/commands/lighting_arguments.hpp"
#include "app/flag_values.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"
#include "codecs/formats/registry.hpp"
#include "codecs/image/content.hpp"
#include "renderer/textures/transcoding.hpp"

// CLI11 is slow to compile, so only command_line.cpp includes this.

namespace wavetex::app {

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

}  // namespace wavetex::app
