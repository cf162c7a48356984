#include "app/viewer/document.hpp"

#include "assets/textures.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/pictures.hpp"

namespace wavetex::app {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> openable_files(const fs::path& folder) {
  std::vector<fs::path> files = list_files(folder);
  std::erase_if(files, [](const fs::path& file) { return !is_openable(file); });
  return files;
}

/// Expands folders, and pairs a picture and a texture file that come together.
Opening resolved(Opening opening) {
  std::vector<fs::path> files;
  for (const fs::path& given : opening.files) {
    const fs::path path = fs::absolute(given).lexically_normal();
    const std::vector<fs::path> found = fs::is_directory(path) ? openable_files(path) : std::vector{path};
    if (found.empty()) fail(ErrorKind::io, "{}: the folder holds nothing to open", to_utf8(path));
    files.insert(files.end(), found.begin(), found.end());
  }
  if (files.size() == 2 && opening.files.size() == 2 && opening.source.empty()) {
    if (container_named(extension_of(files[1])) && has_picture_extension(files[0]))
      std::swap(files[0], files[1]);
    if (container_named(extension_of(files[0])) && has_picture_extension(files[1])) {
      opening.source = files[1];
      files.pop_back();
    }
  }
  opening.files = std::move(files);
  return opening;
}

Subject subject_for(const Opening& opening) {
  if (opening.files.empty())
    return opening.embedded_model ? default_model_subject() : default_subject(opening.embedded);
  Subject subject = load_subject(opening.files[0], opening.load, opening.colour_space);
  return opening.source.empty() ? subject : with_source(std::move(subject), load_image(opening.source));
}

}  // namespace

bool is_openable(const fs::path& path) {
  return has_picture_extension(path) || container_named(extension_of(path)) || is_model_file(path);
}

Document::Stamp Document::stamp_of(const Opening& opening) {
  if (opening.files.empty()) return std::nullopt;
  std::error_code error;
  const auto time = fs::last_write_time(opening.files[0], error);
  const auto size = fs::file_size(opening.files[0], error);
  return error ? std::nullopt : Stamp({time, size});
}

bool Document::update(State& state) {
  if (!state.opening && !worker_.busy() && subject_ && opened_.files.empty() &&
      opened_.embedded_model != (state.scene == "model"))
    state.opening = opened_;
  if (state.opening) {
    state.opening->embedded_model = state.scene == "model";
    try {
      asked_ = resolved(*state.opening);
      load(asked_, false);
    } catch (const std::runtime_error& error) {
      state.notify(error.what(), true);
    }
    state.opening.reset();
    return true;
  }
  if (worker_.busy()) return worker_.poll(state);
  if (!subject_) {
    load({}, false);  // The first file failed, and something must be shown.
    return true;
  }
  if (const Stamp now = stamp_of(opened_); now != stamp_) {
    stamp_ = now;
    load(opened_, true);
    return true;
  }
  return false;
}

void Document::load(Opening opening, bool is_reload) {
  worker_.start("Opening", [this, opening = std::move(opening), is_reload](const Worker::Link& link) {
    const Stamp stamp = stamp_of(opening);
    const auto subject = std::make_shared<const Subject>(subject_for(opening));
    link.deliver([=, this](State& state) {
      stamp_ = stamp;
      adopt(state, subject, opening, is_reload);
    });
  });
}

void Document::adopt(State& state, std::shared_ptr<const Subject> subject, const Opening& opening,
                     bool is_reload) {
  constexpr std::size_t most_recent_files = 10;
  if (subject_ && !opening.files.empty()) state.notices.clear();
  subject_ = std::move(subject);
  opened_ = opening;
  for (const std::string& warning : subject_->warnings) state.notify(warning);
  state.image = std::min(state.image, static_cast<int>(subject_->images.size()) - 1);
  if (is_reload || opening.files.empty()) return;

  std::erase(state.recent_files, opening.files[0]);
  state.recent_files.insert(state.recent_files.begin(), opening.files[0]);
  state.recent_files.resize(std::min(state.recent_files.size(), most_recent_files));
  if (!opening.keep_scene && (subject_->model || find_scene(state.scene).kind != SceneKind::fixed))
    state.scene = subject_->model ? "model" : "tunnel";
  if (!opening.keep_sides && subject_->images[0]->stored) {
    state.sides[0].as_stored = true;
    if (subject_->images[0]->has_original) state.sides[1] = {};
  }
}

void Document::step(State& state, int direction) const {
  Opening next{.colour_space = opened_.colour_space};
  if (asked_.files.empty()) {
    next.embedded = modulo(static_cast<int>(asked_.embedded) + direction,
                           static_cast<int>(assets::default_textures.size()));
  } else if (asked_.files.size() > 1) {
    next.files = asked_.files;
    std::rotate(next.files.begin(), direction > 0 ? next.files.begin() + 1 : next.files.end() - 1,
                next.files.end());
  } else {
    const std::vector<fs::path> files = openable_files(asked_.files[0].parent_path());
    if (files.empty()) return;
    const auto here =
        static_cast<int>(std::find(files.begin(), files.end(), asked_.files[0]) - files.begin());
    next.files = {files[modulo(here + direction, static_cast<int>(files.size()))]};
  }
  state.opening = next;
}

}  // namespace wavetex::app
