#include "app/viewer/state.hpp"

#include "app/output/messages.hpp"

namespace wavetex::app {

void State::notify(std::string text, bool is_error) {
  constexpr std::size_t most_notices = 3;
  std::erase_if(notices, [&](const Notice& old) { return old.text == text; });
  if (notices.size() == most_notices) notices.erase(notices.begin());
  print_error(text);
  notices.push_back({std::move(text), is_error});
}

}  // namespace wavetex::app
