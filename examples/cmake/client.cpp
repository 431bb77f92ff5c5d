// Simulates a Gaussian DPP, fits the patterns, and compares the fit with the truth. Handles live in
// std::unique_ptr, and a failed call throws.
#include <cdpp/cdpp.h>

#include <iostream>
#include <memory>
#include <stdexcept>

namespace
{

void check(cdpp_status status)
{
    if (status != CDPP_OK)
        throw std::runtime_error(cdpp_last_error());
}

template <typename Handle> using Owned = std::unique_ptr<Handle, void (*)(Handle *)>;

// Every function that makes a handle returns it through its last argument.
template <typename Handle, typename Create, typename... Arguments>
Owned<Handle> make(void (*release)(Handle *), Create create, Arguments... arguments)
{
    Handle *handle = nullptr;
    check(create(arguments..., &handle));
    return Owned<Handle>(handle, release);
}

void describe(const cdpp_likelihood_fit *fit)
{
    const double centre[] = {0.5, 0.5}, near[] = {0.53, 0.5};
    double intensity = 0, pair_correlation = 0;
    auto kernel = make(cdpp_correlation_fit_free, cdpp_correlation_fit_create, fit, 1.0, nullptr);
    check(cdpp_correlation_fit_intensity(kernel.get(), centre, 1, &intensity));
    check(cdpp_correlation_fit_pair_correlation(kernel.get(), centre, near, 1, &pair_correlation));
    std::cout << cdpp_model_name(cdpp_likelihood_fit_model(fit)) << ": intensity " << intensity
              << ", pair correlation at 0.03 " << pair_correlation << '\n';
}

void run()
{
    const double lower[] = {0, 0}, upper[] = {1, 1};
    auto window = make(cdpp_window_free, cdpp_window_create_box, 2U, lower, upper);
    auto truth = make(cdpp_likelihood_fit_free, cdpp_likelihood_fit_create_family,
                      CDPP_FAMILY_GAUSS, 60.0, 0.07, 0.0, window.get());
    auto sampler = make(cdpp_sampler_free, cdpp_sampler_create, truth.get(), nullptr, nullptr);
    auto rng = make(cdpp_rng_free, cdpp_rng_create, 1U);
    auto data = make(cdpp_dataset_free, cdpp_sampler_draw, sampler.get(), rng.get(), 2U, nullptr);
    auto fit = make(cdpp_likelihood_fit_free, cdpp_likelihood_fit_create, data.get(), nullptr);
    describe(truth.get());
    describe(fit.get());
}

} // namespace

int main()
{
    try {
        run();
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
