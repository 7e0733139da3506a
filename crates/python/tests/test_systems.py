import re
import sqlite3
import time

import aalpy
import autolearn
import numpy
import pytest
from systems import INPUTS, Session, ends_in_ab


def test_a_function_gives_a_dfa():
    model = autolearn.learn(ends_in_ab, "ab")
    assert (model.kind, model.state_count) == ("dfa", 3)
    assert model.run("aab") == [False, False, True]
    assert model.report.resets > 0 and model.report.assurance


def test_a_match_counts_as_acceptance():
    model = autolearn.learn(lambda word: re.fullmatch("[ab]*ab", "".join(word)), "ab")
    assert model == autolearn.learn(ends_in_ab, "ab")


def test_other_outputs_are_not_taken_for_acceptance():
    with pytest.raises(autolearn.UsageError, match="moore"):
        autolearn.learn(lambda word: len(word) % 3, "a")
    assert autolearn.learn(lambda word: len(word) % 3, "a", kind="moore").run("aaa") == [1, 2, 0]


@pytest.mark.parametrize("batch", [False, True])
def test_a_mealy_function_never_gets_the_empty_word(batch):
    function = (lambda words: [word[0] for word in words]) if batch else lambda word: word[0]
    model = autolearn.learn(function, [1, 2], kind="mealy", batch=batch, algorithm="lstar")
    assert model.run([2, 1, 1]) == [2, 2, 2]


@pytest.mark.parametrize("algorithm", ["frugal", "lstar", "ttt"])
def test_an_object_gives_a_mealy_machine(algorithm):
    model = autolearn.learn(Session(), INPUTS, algorithm=algorithm)
    assert model.run(["read", "login", "read"]) == [403, "ok", 200]


def test_a_reset_must_show_the_initial_output_of_a_moore_machine():
    with pytest.raises(autolearn.UsageError, match="initial output"):
        autolearn.learn(Session(), INPUTS, kind="moore")


@pytest.mark.parametrize("kind", ["dfa", "moore", "mealy"])
def test_a_sul_is_taken_as_it_is(kind):
    calls = []

    class Recording(aalpy.AutomatonSUL):
        def pre(self):
            calls.append("pre")
            super().pre()

        def post(self):
            calls.append("post")

    target = aalpy.generate_random_deterministic_automata(kind, 6, 3, 2)
    model = autolearn.learn(
        Recording(target), target.get_input_alphabet(), kind=kind, extra_states=5
    )
    assert aalpy.bisimilar(model.to_aalpy(), target)
    assert calls == ["pre", "post"] * model.report.resets


def test_values_come_back_as_they_were_given():
    values = [1, "1", True, 1.0, None, "None", (1, "x"), b"1", "", frozenset([2])]
    model = autolearn.learn(lambda word: word[-1], values, kind="mealy")
    assert repr(model.run(values)) == repr(list(model.inputs)) == repr(values)


def test_an_unhashable_output_is_refused():
    with pytest.raises(autolearn.UsageError, match="hashable"):
        autolearn.learn(lambda word: [word], "a", kind="moore")


def test_a_function_may_take_batches():
    sizes = []

    def network(words):
        sizes.append(len(words))
        return numpy.array([ends_in_ab(word) for word in words])

    assert autolearn.learn(network, "ab", batch=32) == autolearn.learn(ends_in_ab, "ab")
    assert max(sizes) == 32


@pytest.mark.parametrize("answer", [True, [], [True] * 1000])
def test_a_batch_needs_one_answer_for_each_word(answer):
    with pytest.raises(autolearn.UsageError, match="one answer for each"):
        autolearn.learn(lambda words: answer, "ab", batch=True)


def test_a_factory_gives_instances_that_share_the_words_and_are_closed():
    made, asked, closed = [], set(), []

    class Instance(Session):
        def reset(self):
            asked.add(self)
            # Waiting lets the other instances take words.
            time.sleep(0.001)
            super().reset()

        def close(self):
            closed.append(self)

    def make():
        made.append(Instance())
        return made[-1]

    assert autolearn.learn(make, INPUTS, factory=True, jobs=3) == autolearn.learn(Session, INPUTS)
    assert len(made) == 3 and len(asked) > 1 and set(closed) == set(made)


def test_one_instance_stays_on_the_callers_thread():
    database = sqlite3.connect(":memory:")
    model = autolearn.learn(lambda w: database.execute("select ? % 2", [len(w)]).fetchone()[0], "a")
    database.close()
    assert model.state_count == 2


def test_a_target_takes_the_place_of_the_tests():
    def is_long(word):
        return len(word) == 200

    chain = {n: (n == 200, {"a": min(n + 1, 201)}) for n in range(202)}
    target = aalpy.Dfa.from_state_setup(chain)
    assert autolearn.learn(is_long, "a", target=target).accepts("a" * 200)


@pytest.mark.parametrize("cache", [True, False])
def test_a_target_that_is_not_the_system_is_an_error(cache):
    target = autolearn.learn(ends_in_ab, "ab")
    with pytest.raises(autolearn.Error, match="target is not this system|counterexample"):
        autolearn.learn(lambda word: len(word) == 1, "ab", target=target, cache=cache)


def test_a_cache_file_resumes_with_the_values_of_the_outputs(tmp_path):
    def position(word):
        return len(word) % 40

    first, second = (
        autolearn.learn(position, "a", kind="moore", cache=tmp_path / "answers") for _ in range(2)
    )
    assert second.run("a" * 45) == first.run("a" * 45) == [n % 40 for n in range(1, 46)]
    assert second.report.resets < first.report.resets


def test_a_cache_file_refuses_outputs_that_print_alike(tmp_path):
    with pytest.raises(autolearn.UsageError, match="prints like"):
        autolearn.learn(lambda word: word[-1], [1, "1"], kind="mealy", cache=tmp_path / "answers")


def test_a_system_file(tmp_path):
    path = tmp_path / "echo.ron"
    path.write_text('(version: 1, inputs: [("a", "x"), ("b", "y")], reset: Reconnect)')
    model = autolearn.learn(path, command="cat", effort="quick")
    assert model.run("ab") == ["x", "y"]
    narrow = autolearn.learn(model, "a", equivalence="exact")
    with pytest.warns(autolearn.AutolearnWarning, match="not tested"):
        assert autolearn.test(narrow, path, command="cat", tests=3)
    with pytest.raises(autolearn.UsageError, match="connect="):
        autolearn.learn(path)
    with pytest.warns(autolearn.AutolearnWarning), pytest.raises(autolearn.SystemFailure):
        autolearn.learn(path, command="exit 7")


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"max_state": 3}, TypeError, "max_states"),
        ({"cache": 3}, TypeError, "cache must be"),
        ({"seed": -1}, autolearn.UsageError, "seed"),
        ({"max_seconds": float("nan")}, autolearn.UsageError, "max_seconds"),
        ({"algorithm": "best"}, autolearn.UsageError, "lstar"),
        ({"algorithm": "rpni"}, autolearn.UsageError, "sample"),
        ({"equivalence": "some"}, autolearn.UsageError, "random-wp"),
        ({"equivalence": "exact"}, autolearn.UsageError, "target="),
        ({"kind": "nfa"}, autolearn.UsageError, "mealy"),
        ({"jobs": 2}, autolearn.UsageError, "factory"),
        ({"timeout": 2}, autolearn.UsageError, "system file"),
        ({"inputs": None}, autolearn.UsageError, "inputs"),
        ({"inputs": []}, autolearn.UsageError, "at least one"),
        ({"system": 3}, TypeError, "a system is"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        autolearn.learn(**{"system": ends_in_ab, "inputs": "ab", **options})
