// A fair game that ends at 0 or at 10.    c++ -std=c++17 ruin.cpp $(pkg-config --cflags --libs
// mfpt)

#include <iostream>
#include <mfpt.hpp>

int main() try {
    const std::size_t goal = 10, n = goal + 1;
    std::vector<double> weights(n * n);
    for (std::size_t stake = 1; stake < goal; stake++) {
        weights[stake * n + stake - 1] = weights[stake * n + stake + 1] = 1;
    }
    mfpt::options options;
    options.kind = MFPT_KIND_WEIGHTS;
    const auto game = mfpt::chain<>::dense(n, weights, options);

    mfpt::passage given_a_win;
    given_a_win.conditional = true;
    std::cout << "From 4: wins with chance " << game.hit_probabilities({goal}).value[4] << ", in "
              << game.time_to({goal}, given_a_win).value[4] << " rounds\n";
} catch (const mfpt::error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
