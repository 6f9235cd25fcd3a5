# %% [markdown]
r"""
# Maximum entropy and the configuration model

Four people are watched for ten days. Each day we draw a dot for each person, and a line between two
people who met. Such a drawing is a *network*, or a *graph*. Its dots are *nodes* and its lines are
*links*.
"""

# %% tags=["parameters"]
seed = 0

# %% tags=["setup"]
from itertools import combinations, product

import matplotlib.pyplot as plt
import numpy as np
from scipy.optimize import minimize

import replication as rp
from replication_extras import exercises, plots
from replication_extras.notebook import check, diagrams, show, start

start(globals())
rng = np.random.default_rng(seed)

# %% tags=["figure"]
ten_days = np.zeros((10, 4, 4), int)
for (i, j), count in zip(
    combinations(range(4), 2), [9, 7, 6, 5, 2, 1], strict=True
):
    met = rng.permutation(10) < count
    ten_days[:, i, j] = ten_days[:, j, i] = met

corners = np.array([[-1, 1], [1, 1], [1, -1], [-1, -1]]) * 0.8
figure, axes = plt.subplots(2, 5, figsize=(7.5, 2.9))
for day, ax in enumerate(axes.flat):
    diagrams.network(ax, ten_days[day], corners, names={k: k for k in range(4)})
    ax.set_title(f"day {day + 1}")
show(
    figure,
    "Ten days of a synthetic group of four, numbered 0 to 3.",
    alt="Ten small networks. Person 0 has many links, and person 3 has few.",
)

# %% [markdown]
r"""
Now throw the drawings away, and keep only how many links each person has on an average day.
**What is the fairest guess at everything else?**

The whole paper rests on the answer. To call a pattern surprising, we need a picture of an
unsurprising network. That picture, a **null model**, should contain what we already know and
nothing more. This chapter gives the recipe for it, which is Section II of the paper.

## Shannon entropy

Start even smaller. One person has two colleagues, A and B. On any day there are four
possibilities: they meet neither, only A, only B, or both. All we are told is that they meet half a
colleague a day, on average.

A *guess* gives a probability to each possibility. Here are four guesses, and every one of them has
the right average. For example, the last has $\tfrac{3}{16} + \tfrac{3}{16} + 2 \cdot
\tfrac{1}{16} = \tfrac12$.

| Guess | neither | only A | only B | both |
|---|---|---|---|---|
| all or nothing | 3/4 | 0 | 0 | 1/4 |
| never B | 1/2 | 1/2 | 0 | 0 |
| never both | 1/2 | 1/4 | 1/4 | 0 |
| two coins | 9/16 | 3/16 | 3/16 | 1/16 |

The first claims that A and B always come together, and the second that B never comes. Nobody told
us either thing. We want a number that measures how little a guess claims, and that number is the
**entropy**. If the guess gives probability $P(G)$ to the possibility $G$, its entropy is

$$ S = -\sum_G P(G) \ln P(G). $$ (entropy)

A possibility with probability 0 adds nothing to the sum. The entropy is 0 when one possibility is
certain, and it is largest when all are equally likely. For "never both" it is

$$ S = \tfrac12 \ln 2 + \tfrac14 \ln 4 + \tfrac14 \ln 4 = 1.040. $$

Here are all four.
"""


# %%
def entropy(P):
    P = P[P > 0]  # impossible outcomes add nothing
    return -np.sum(P * np.log(P))


guesses = {
    "all or nothing": np.array([3, 0, 0, 1]) / 4,
    "never B": np.array([1, 1, 0, 0]) / 2,
    "never both": np.array([2, 1, 1, 0]) / 4,
    "two coins": np.array([9, 3, 3, 1]) / 16,
}
for name, guess in guesses.items():
    mean = guess @ [0, 1, 1, 2]  # colleagues met in each possibility
    print(f"{name:15} mean {mean}, entropy {entropy(guess):.3f}")

# %% [markdown]
r"""
The guesses that claim more have less entropy. The winner is "two coins", in which A and B each turn
up with probability 1/4, independently. {cite:t}`jaynes` made this a principle: **among all the
guesses that agree with what you know, take the one with the largest entropy.** The averages that a
guess must agree with are called its *constraints*.

## Exponential random graphs

Could a fifth guess do better? To find out, we maximise the entropy over all guesses.

Let $C(G)$ be the quantity whose average we know, here the number of colleagues met. Maximising with
a constraint is awkward, so we use a trick. We drop the constraint, and charge a *price* $\theta$
for each meeting. (A negative price is a reward.) We find the guess with the most entropy after
paying, and then adjust the price until that guess has the right average. All guesses with the right
average pay the same, so among them our guess has the most entropy.

Such a price is called a **Lagrange multiplier**. We need a second one, $\gamma$, to make the
probabilities add up to 1. So we look for the top of

$$ S - \gamma \sum_G P(G) - \theta \sum_G P(G)\, C(G). $$

Its derivative with respect to any one probability $P(G)$ must be zero:

$$ -\ln P(G) - 1 - \gamma - \theta\, C(G) = 0. $$

Solving for $P(G)$ gives $e^{-1-\gamma}\, e^{-\theta C(G)}$. The first factor is the same for every
$G$, and only makes the probabilities add up to 1. We write it as $1/Z$. With several constraints
$C_1, C_2, \dots$, each brings a multiplier of its own, and the result is

$$
\begin{gathered}
P(G) = \frac{e^{-H(G)}}{Z}, \\
H(G) = \sum_c \theta_c\, C_c(G), \\
Z = \sum_G e^{-H(G)}.
\end{gathered}
$$ (exponential)

This is the paper's Eq. (3). We call $e^{-H(G)}$ the *weight* of $G$, so a probability is a weight
divided by the sum of all weights. Physicists call $H$ the **Hamiltonian** and $Z$ the **partition
function**, and they call all the possibilities, with their probabilities, an **ensemble**. For
networks, this is an **exponential random graph model**.

Try it on the two colleagues. Write $x = e^{-\theta}$. Then each meeting multiplies the weight by
$x$, so the four weights are $1$, $x$, $x$ and $x^2$, and $Z = (1 + x)^2$. The average number of
meetings is

$$ \frac{x + x + 2x^2}{(1 + x)^2} = \frac{2x}{1 + x}. $$

This equals 1/2 when $x = 1/3$. The probabilities are then 9/16, 3/16, 3/16 and 1/16. So "two coins"
beats every other guess, and not only the three that we tried.
"""

# %% [markdown] tags=["algebra"]
r"""
**For the curious: a proof that this is a maximum**

Let $Q$ be any other guess with the same averages. Since $\ln P = -H - \ln Z$ is made of the
constrained quantities, it has the same average under $Q$ as under $P$. So
$S(P) = -\sum_G Q \ln P$, and

$$ S(P) - S(Q) = \sum_G Q \ln\frac{Q}{P}. $$

For any positive $u$ we have $\ln u \ge 1 - 1/u$. So the sum is at least $\sum_G (Q - P) = 0$, and
it is 0 only if $Q = P$.
"""

# %% [markdown]
r"""
## The configuration model

Go back to the four people. Write $a_{ij} = 1$ if $i$ and $j$ are linked, and $a_{ij} = 0$ if not.
The table of all $a_{ij}$ is the *adjacency matrix*. The *degree* of a node is its number of links,
$k_i = \sum_{j \ne i} a_{ij}$.

The array `ten_days` holds the ten adjacency matrices of the first picture. (The notebook builds it
in the cell that draws that picture.) We keep only each person's mean degree.
"""

# %%
degree_each_day = ten_days.sum(axis=2)  # one row per day, one column per person
observed = degree_each_day.mean(axis=0)
print("mean degrees:", observed)

# %% [markdown]
r"""
These four numbers are our constraints, so there are four multipliers, and
$H = \sum_i \theta_i k_i$. A link between $i$ and $j$ counts in both of their degrees. So we can
also write $H$ as a sum over the pairs, where $i < j$ lists each pair once:

$$ H = \sum_{i<j} (\theta_i + \theta_j)\, a_{ij}. $$

As before, write $x_i = e^{-\theta_i}$. Each link then multiplies the weight of a graph by
$x_i x_j$, whatever the other pairs do. The weight is therefore a product with one factor for each
pair. So is $Z$, just as $1 + x + x + x^2$ was $(1 + x)(1 + x)$. Then the probability is such a
product too, and that means that **the pairs are independent**. Each pair is a coin, with weight 1
for "no link" and $x_i x_j$ for "link", and its probability of a link is

$$ p_{ij} = \frac{x_i x_j}{1 + x_i x_j}. $$ (configuration)

This is the **configuration model** {cite:p}`park`, the paper's Eq. (6). The paper calls $x_i$ the
*fitness* of node $i$. You can think of it as how sociable that person is.

To *fit* the model, we choose the fitnesses so that each person's expected degree,
$\sum_{j \ne i} p_{ij}$, equals the observed one. A simple way is to raise $x_i$ a little when the
expected degree is too low, lower it when it is too high, and repeat. The square root in the code
keeps the steps small, since both ends of each link move at once.
"""


# %%
def link_probabilities(x):
    weight = np.outer(x, x)  # x[i] * x[j] for every pair
    p = weight / (1 + weight)
    np.fill_diagonal(p, 0)  # nobody is linked to themselves
    return p


x = np.ones(4)
for _ in range(1000):
    expected = link_probabilities(x).sum(axis=1)
    x = x * np.sqrt(observed / expected)

p = link_probabilities(x)
print("fitnesses:       ", x.round(3))
print("expected degrees:", p.sum(axis=1).round(3))

# %% [markdown]
r"""
The expected degrees now equal the observed ones. Four people make six pairs, so there are
$2^6 = 64$ possible graphs, and the six coins give each of them a probability.
"""

# %%
pairs = list(combinations(range(4), 2))  # (0, 1), (0, 2), ..., (2, 3)
graphs = np.array(list(product([0, 1], repeat=6)))  # 64 rows, one column per pair
coins = np.array([p[i, j] for i, j in pairs])

chance_of_each_pair = np.where(graphs == 1, coins, 1 - coins)
P = chance_of_each_pair.prod(axis=1)
print(f"the likeliest graph has probability {P.max():.3f}")
print(f"the entropy is {entropy(P):.6f}")

# %% tags=["figure"]
figure, axes = plt.subplots(4, 16, figsize=(7.5, 2.7))
for ax, g in zip(axes.flat, np.argsort(-P), strict=True):
    for pair in np.array(pairs)[graphs[g] == 1]:
        ax.plot(*corners[pair].T, color=plots.INK, lw=1)
    ax.plot(*corners.T, "o", color=plots.INK, ms=2)
    ax.set(xticks=[], yticks=[], xlim=(-1.3, 1.3), ylim=(-1.3, 1.3), aspect=1)
    ax.set_facecolor((plots.SKY, P[g] / P.max()))
    ax.set_title(f"{P[g]:.1%}" if P[g] >= 0.001 else "<0.1%", size=7, pad=2)
    ax.spines[:].set_visible(False)
show(
    figure,
    "The ensemble of the synthetic group: all 64 graphs, from the likeliest to the "
    "least likely. The people sit as in the first picture.",
    alt="A grid of 64 small graphs. The likeliest link person 0 to most others.",
)

# %% [markdown]
r"""
Graphs in which the sociable person 0 has many links are likely, yet no graph is impossible.

We can test the whole derivation by brute force. We hand a general optimiser all 64 probabilities as
unknowns, tell it the constraints, and ask for the largest entropy. It knows nothing of exponentials
or coins. SciPy's `minimize` starts from `x0`, keeps each `"eq"` function at zero, and returns its
answer under the name `.x`.
"""

# %%
degrees = np.zeros((64, 4))  # each person's degree in each graph
for column, (i, j) in enumerate(pairs):
    degrees[:, i] += graphs[:, column]
    degrees[:, j] += graphs[:, column]

best = minimize(
    lambda guess: -entropy(guess),  # the least of minus S is the largest S
    x0=np.full(64, 1 / 64),
    bounds=[(1e-12, 1)] * 64,
    constraints=[
        {"type": "eq", "fun": lambda guess: guess.sum() - 1},
        {"type": "eq", "fun": lambda guess: guess @ degrees - observed},
    ],
    options={"ftol": 1e-13, "maxiter": 1000},
)
print(f"the optimiser's entropy is {entropy(best.x):.6f}")
check("it finds the same 64 probabilities", best.x, P, tolerance=1e-4)

# %% [markdown]
r"""
The helper `check` prints a tick if two results agree to within the tolerance, and otherwise stops
the notebook.

## Maximum likelihood gives the same fit

A statistician would fit the model in another way: choose the fitnesses under which the observed
days are most probable. The logarithm of the probability of the data is the *log-likelihood*,
$\mathcal L$. By {eq}`exponential`, one graph has $\ln P = -H - \ln Z$. We treat the days as
independent, so their logarithms add up. For $T$ days that gives

$$ \frac{\mathcal L}{T} = -\sum_c \theta_c\, C_c^* - \ln Z, $$ (likelihood)

where the star marks an average over the observed days. To find its top we need the derivative of
$\ln Z$. Differentiating the weight $e^{-H(G)}$ with respect to $\theta_c$ multiplies it by
$-C_c(G)$, so

$$
\begin{aligned}
\frac{\partial \ln Z}{\partial \theta_c} &= -\sum_G C_c(G)\, \frac{e^{-H(G)}}{Z} \\
&= -\langle C_c \rangle.
\end{aligned}
$$ (derivative)

The angle brackets mean an average under the model. So **apart from the sign, the derivatives of
$\ln Z$ are averages**. The slope of {eq}`likelihood` with respect to $\theta_c$ is
$\langle C_c \rangle - C_c^*$, which is zero exactly when the constraints hold. So maximum entropy
and maximum likelihood choose the same fitnesses {cite:p}`garlaschelli`.
"""


# %%
def log_likelihood_per_day(theta):
    Z = np.exp(-degrees @ theta).sum()
    return -theta @ observed - np.log(Z)


top = minimize(lambda theta: -log_likelihood_per_day(theta), np.zeros(4), tol=1e-9)
fitnesses = np.exp(-top.x)  # top.x holds the four multipliers
highest = log_likelihood_per_day(top.x)
print("fitnesses:", fitnesses.round(3))
print(f"log-likelihood per day: {highest:.6f}")
check("they are the same fitnesses", fitnesses, x, tolerance=1e-4)
check("that is minus the entropy", highest, -entropy(P), tolerance=1e-8)

# %% [markdown]
r"""
The second check is no accident. The entropy is minus the average of $\ln P$ under the model, and
once the constraints hold, the model and the data give $\ln P$ the same average.

## With the package

The book's package, imported as `rp`, fits the same model to thousands of nodes. It calls the
configuration model `H2nm`, as the paper does, where "nm" stands for "no memory". The next chapter
explains the rest of the name.
"""

# %%
net = rp.TemporalNetwork.from_array(ten_days)
fit = rp.fit(net, "H2nm")
print(fit.link_probability().round(2))
check("the package finds the same coins", fit.link_probability(), p, tolerance=1e-8)

# %% [markdown]
r"""
Persons 0 and 2 met on {{ ten_days[:, 0, 2].mean():.0% }} of the days, and the model says
{{ p[0, 2]:.0% }}. It matches what it was told, the degrees, and guesses the rest. That is what
makes it a useful null model: if a pair met far more often than the model says, that would be news.

The model was told nothing about the order of the ten days. The [next
chapter](02_trajectories.py) shows that in a real network the order matters a great deal.

## Exercises

Each exercise asks for a variable or a function. In a notebook, the line with `exercises.check`
tells you whether yours is right, and recognises the usual mistakes.
"""

# %% [markdown] tags=["exercise"] answer="six_coins"
r"""
**with a pencil**

For four people, suppose that the only constraint is the mean number of links in the whole graph,
which is 2. Find each pair's link probability. Then find the entropy of the ensemble to three
decimals, and call it `six_coins`. It helps to know that the entropies of independent coins add up.
"""

# %% [markdown] tags=["solution"]
r"""
There is one multiplier, and every link counts in the same way. So all six coins are alike, and each
has probability 2/6.
"""

# %% tags=["solution"]
one_coin = entropy(np.array([1 / 3, 2 / 3]))
six_coins = 6 * one_coin
print(f"{six_coins:.3f}")

# %% tags=["self-check"]
exercises.check("six_coins", six_coins)

# %% [markdown] tags=["exercise"] answer="degree_variances(x)"
r"""
**in code**

The constraints hold only on average: in a single graph, a degree may be higher or lower. Write a
function `degree_variances(x)` that takes an array of fitnesses, of any length, and returns the
variance of each node's degree in the configuration model. It should be right to six digits.
"""

# %% [markdown] tags=["solution"]
r"""
A degree is a sum of independent coins, so their variances add. A coin with probability $p$ has
variance $p(1 - p)$.
"""


# %% tags=["solution"]
def degree_variances(x):
    p = link_probabilities(x)
    return (p * (1 - p)).sum(axis=1)


# %% tags=["self-check"]
exercises.check("degree_variances", degree_variances)

# %% [markdown] tags=["exercise"] answer="covariance"
r"""
**to explore**

A *triangle* is three people who are all linked to each other. For four people, constrain the mean
number of links to 3 and the mean number of triangles to 1. List the 64 graphs, and maximise
{eq}`likelihood`. The *covariance* of two quantities is the mean of their product minus the product
of their means, and is zero if they are independent. Find that of $a_{01}$ and $a_{02}$ to within
1%, and call it `covariance`. Are the pairs still independent? Why would that matter for a network
of a hundred people?
"""

# %% [markdown] tags=["solution"]
r"""
A triangle involves three pairs at once, so the weight is no longer a product of one factor for each
pair, and the covariance is not zero. Nor does $Z$ split into one factor for each pair, and we
cannot list the $2^{4950}$ graphs of a hundred people. The paper chooses its constraints so that the
pairs stay independent.
"""

# %% tags=["solution"]
triangles = np.zeros(64)
for trio in combinations(range(4), 3):
    sides = [pairs.index(pair) for pair in combinations(trio, 2)]
    triangles += graphs[:, sides].all(axis=1)
C = np.column_stack([graphs.sum(axis=1), triangles])


def minus_log_likelihood(theta):
    return theta @ [3, 1] + np.log(np.exp(-C @ theta).sum())


weights = np.exp(-C @ minimize(minus_log_likelihood, x0=[0, 0]).x)
Q = weights / weights.sum()
first, second = graphs[:, 0], graphs[:, 1]
covariance = Q @ (first * second) - (Q @ first) * (Q @ second)
print(f"{covariance:.4f}")

# %% tags=["self-check"]
exercises.check("covariance", covariance)
