#include "app/commands/encode_task.hpp"

#include <algorithm>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "app/commands/inputs.hpp"
#include "app/commands/sources.hpp"
#include "app/output/messages.hpp"
#include "app/study/trial.hpp"
#include "assets/asset.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/stopwatch.hpp"

namespace wavetex::app {
namespace {

/// The images of an input, which are decoded one at a time. All get the role of the first.
class Input {
 public:
  Input(const Task& task, const Arguments& arguments)
      : name_(to_utf8(task.input)), overrides_(arguments.overrides) {
    if (task.embedded) {
      first_ = default_subject(*task.embedded, overrides_).images[0];
    } else if (is_model_file(task.input)) {
      fail(ErrorKind::unsupported, "{}: this is a model; encode its textures", name_);
    } else if (is_texture_file(task.input)) {
      open_set(task.input, arguments);
    } else {
      // A pipe may still turn out to hold a texture file.
      const Subject subject = open_subject(task.input, arguments);
      if (subject.faces * subject.layers > 1)
        print_warning(name_ + ": only one face or layer is read from a pipe; give a file to keep them all");
      first_ = subject.images[0];
    }
    overrides_.role = first_->description.role;
    overrides_.colour_space = first_->colour_space;
  }

  [[nodiscard]] Shape shape() const { return shape_of(set_); }

  /// Each image can be taken once.
  [[nodiscard]] std::shared_ptr<const SourceImage> take(std::size_t index) {
    return index == 0 ? std::move(first_) : decoded(index);
  }

 private:
  void open_set(const std::filesystem::path& path, const Arguments& arguments) {
    file_ = read_file(path);
    Pick pick;
    if (arguments.picks_face) pick.face = arguments.load.face;
    if (arguments.picks_layer) pick.layer = arguments.load.layer;
    set_ = about(name_, [&] { return read_textures(file_, pick); });
    std::ranges::for_each(set_.warnings, warnings_about(name_));
    first_ = decoded(0);
  }

  [[nodiscard]] std::shared_ptr<const SourceImage> decoded(std::size_t index) {
    std::vector<std::string> warnings;
    auto source = about(name_, [&] {
      return std::make_shared<SourceImage>(
          decoded_source(name_, file_, std::move(set_.images[index]), overrides_, warnings));
    });
    std::ranges::for_each(warnings, print_warning);
    if (index + 1 == set_.images.size()) file_ = Bytes();
    return source;
  }

  std::string name_;
  Overrides overrides_;
  Bytes file_;
  TextureSet set_;
  std::shared_ptr<const SourceImage> first_;
};

void warn_of_changes(const SourceImage& source, const Spec& spec, const EncodeOptions& options) {
  if (!options.mips && !source.own_mips.empty())
    options.on_warning("its mips are left out; --mips keeps them");
  if (source.stored && source.stored->description.alpha == Alpha::premultiplied && !keeps_blocks(spec))
    options.on_warning("its colour is no longer premultiplied; `decode` moves blocks as they are");
}

/// One header describes them all, so an opaque face takes the alpha of one that is not.
void share_alpha(std::vector<Texture>& images) {
  const auto with_alpha = std::ranges::find_if(
      images, [](const Texture& image) { return image.description.alpha != Alpha::none; });
  if (with_alpha == images.end()) return;
  for (Texture& image : images) image.description.alpha = with_alpha->description.alpha;
}

}  // namespace

Row run_task(const Task& task, const Container& container, const Arguments& arguments, const Encoder& encoder,
             const std::function<void(double)>& on_progress) {
  const std::string name = to_utf8(task.input);
  const std::string output = to_utf8(task.output);
  Input input(task, arguments);
  const Shape shape = input.shape();
  const SaveOptions saving{arguments.zstd, warnings_about(output)};
  about(output, [&] { check_holds(container, arguments.specs[0], arguments.mips, saving, shape); });

  const auto warn = warnings_about(name);
  TextureSet set{shape.faces, shape.layers, shape.is_volume};
  std::vector<Trial> trials;
  for (std::size_t i = 0; i < shape.images(); ++i) {
    const std::shared_ptr<const SourceImage> source = input.take(i);
    const auto report = [&](double done) {
      on_progress((static_cast<double>(i) + done) / static_cast<double>(shape.images()));
    };
    // Blocks that are to come back bit for bit keep their mips unasked, however few.
    const bool keeps_mips = !arguments.mips && keeps_blocks(arguments.specs[0]) && !source->own_mips.empty();
    const EncodeOptions options =
        source->described({.mips = arguments.mips || keeps_mips, .on_warning = warn, .on_progress = report});
    warn_of_changes(*source, arguments.specs[0], options);
    const Stopwatch watch;
    Texture& texture = set.images.emplace_back(about(name, [&] { return encoder(source->image, options); }));
    if (keeps_mips) texture.levels.resize(1 + source->own_mips.size());
    const double seconds = watch.seconds();
    Trial& trial =
        trials.emplace_back(measure_trial(source->image, texture, decode(texture), seconds, options));
    if (!container.holds(texture.spec))
      trial.bpp = bits_per_texel(unpack(texture).levels[0].size(), texture.size);
  }
  share_alpha(set.images);
  const Bytes file = about(output, [&] { return write_textures(container, set, saving); });
  write_file(task.output, file);

  Trial total = combined(trials);
  total.file_bytes = file.size();
  Row row = trial_row(name, total);
  row.push_back({"output", "", output});
  return row;
}

}  // namespace wavetex::app
