// From C++: handles that free themselves, and failures as exceptions.
#include <cdpp/cdpp.h>

#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

namespace
{

void check(cdpp_status status)
{
    if (status != CDPP_OK)
        throw std::runtime_error(cdpp_last_error());
}

template <typename Handle> using owned = std::unique_ptr<Handle, void (*)(Handle *)>;

// Every function that creates a handle takes it last.
template <typename Handle, typename Create, typename... Arguments>
owned<Handle> make(Create create, void (*release)(Handle *), Arguments... arguments)
{
    Handle *handle = nullptr;
    check(create(arguments..., &handle));
    return owned<Handle>(handle, release);
}

} // namespace

int main()
try {
    // The times of twelve events in a minute: a pattern in one dimension.
    const std::vector<double> times = {2, 7.5, 11, 17, 22.5, 26, 32, 38.5, 42, 47, 53.5, 58};
    const double start = 0, end = 60;

    auto window = make(cdpp_window_create_box, cdpp_window_free, size_t{1}, &start, &end);
    auto data = make(cdpp_dataset_create, cdpp_dataset_free);
    check(cdpp_dataset_add(data.get(), window.get(), times.data(), times.size()));
    auto fit = make(cdpp_likelihood_fit_create, cdpp_likelihood_fit_free, data.get(), nullptr);
    auto correlation =
        make(cdpp_correlation_fit_create, cdpp_correlation_fit_free, fit.get(), 1.0, nullptr);

    const std::vector<double> lags = {1, 2, 5, 10};
    std::vector<double> g(lags.size());
    check(cdpp_correlation_fit_summary(correlation.get(), CDPP_SUMMARY_PAIR_CORRELATION,
                                       lags.data(), lags.size(), g.data()));
    for (size_t i = 0; i < lags.size(); i++)
        std::cout << "pair correlation at " << lags[i] << " s: " << g[i] << '\n';
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
