import de.learnlib.acex.AcexAnalyzers;
import de.learnlib.algorithm.LearningAlgorithm;
import de.learnlib.algorithm.kv.dfa.KearnsVaziraniDFA;
import de.learnlib.algorithm.rivestschapire.RivestSchapireDFA;
import de.learnlib.algorithm.rivestschapire.RivestSchapireMealy;
import de.learnlib.algorithm.rpni.BlueFringeRPNIDFA;
import de.learnlib.oracle.MembershipOracle;
import de.learnlib.query.DefaultQuery;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.automatalib.alphabet.Alphabet;
import net.automatalib.alphabet.impl.Alphabets;
import net.automatalib.automaton.base.AbstractCompact;
import net.automatalib.automaton.concept.Output;
import net.automatalib.automaton.fsa.DFA;
import net.automatalib.automaton.fsa.impl.CompactDFA;
import net.automatalib.automaton.transducer.impl.CompactMealy;
import net.automatalib.word.Word;
import net.automatalib.word.WordBuilder;

/**
 * Times LearnLib for `cargo xtask bench speed`.
 *
 * <p>Usage: LearnLibDriver (lstar-rs|kv|rpni) WORKLOAD RUNS RESULT.dot
 *
 * <p>Prints the learning time of each warm run in seconds, one a line, and writes the learned
 * machine. Reading the workload and searching for counterexamples are never timed.
 */
public final class LearnLibDriver {
    /** A run this long is warm for nearly all of its time, so it is counted and not repeated. */
    private static final double LONG_RUN_SECONDS = 10;
    private static final double WARM_UP_SECONDS = 2;

    private static final Pattern STATE = Pattern.compile("s(\\d+) \\[.*");
    private static final Pattern EDGE =
            Pattern.compile("s(\\d+) -> s(\\d+) \\[label=\"i(\\d+)(?:/o(\\d+))?\"\\];");

    /** One run: its learning time and what it learned. */
    private record Run(double seconds, Machine learned) {}

    /** A DFA or a Mealy machine that starts in state 0. A DFA outputs 1 on a step that accepts. */
    private record Machine(
            boolean mealy, int inputs, boolean acceptsEmptyWord, int[] successors, int[] outputs) {
        int size() {
            return successors.length / inputs;
        }

        int next(int state, int input) {
            return successors[state * inputs + input];
        }

        int output(int state, int input) {
            return outputs[state * inputs + input];
        }
    }

    public static void main(String[] args) throws IOException {
        Path workload = Path.of(args[1]);
        Supplier<Run> job = args[0].equals("rpni") ? rpni(workload) : active(args[0], workload);
        Run run = job.get();
        if (run.seconds() >= LONG_RUN_SECONDS) {
            System.out.println(run.seconds());
        } else {
            for (double warm = run.seconds(); warm < WARM_UP_SECONDS; ) {
                run = null;
                warm += time(job::get) / 1e9;
            }
            for (int left = Integer.parseInt(args[2]); left > 0; left--) {
                run = null;
                System.gc();
                run = job.get();
                System.out.println(run.seconds());
            }
        }
        write(run.learned(), args[0].equals("rpni") ? "" : "i", Path.of(args[3]));
    }

    private static Supplier<Run> active(String algorithm, Path workload) throws IOException {
        Machine target = read(workload);
        Alphabet<Integer> inputs = Alphabets.integers(0, target.inputs() - 1);
        if (target.mealy()) {
            MembershipOracle<Integer, Word<Integer>> oracle = queries ->
                    queries.forEach(q -> q.answer(outputs(target, q.getPrefix(), q.getSuffix())));
            List<DefaultQuery<Integer, Word<Integer>>> recorded = new ArrayList<>();
            return () -> learn(new RivestSchapireMealy<>(inputs, oracle), oracle, target, recorded);
        }
        MembershipOracle<Integer, Boolean> oracle = queries ->
                queries.forEach(q -> q.answer(accepts(target, q.getPrefix(), q.getSuffix())));
        List<DefaultQuery<Integer, Boolean>> recorded = new ArrayList<>();
        return () -> learn(
                algorithm.equals("kv")
                        ? new KearnsVaziraniDFA<>(inputs, oracle, true, AcexAnalyzers.LINEAR_FWD)
                        : new RivestSchapireDFA<>(inputs, oracle),
                oracle, target, recorded);
    }

    /** The first run records its counterexamples; later runs replay them, to spare the search. */
    private static <D> Run learn(
            LearningAlgorithm<? extends Output<Integer, D>, Integer, D> learner,
            MembershipOracle<Integer, D> oracle, Machine target,
            List<DefaultQuery<Integer, D>> recorded) {
        long nanos = time(learner::startLearning);
        for (DefaultQuery<Integer, D> query : recorded) {
            nanos += time(() -> learner.refineHypothesis(query));
        }
        while (true) {
            Machine hypothesis = flatten(learner.getHypothesisModel());
            List<Word<Integer>> words = shortestDifferences(target, hypothesis);
            if (words.isEmpty()) {
                return new Run(nanos / 1e9, hypothesis);
            }
            for (Word<Integer> word : words) {
                DefaultQuery<Integer, D> query = new DefaultQuery<>(word, oracle.answerQuery(word));
                if (!learner.getHypothesisModel().computeOutput(word).equals(query.getOutput())) {
                    recorded.add(query);
                    nanos += time(() -> learner.refineHypothesis(query));
                }
            }
        }
    }

    private static long time(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return System.nanoTime() - start;
    }

    private static Supplier<Run> rpni(Path workload) throws IOException {
        List<String> lines = Files.readAllLines(workload);
        int inputs = Integer.parseInt(lines.get(0).split(" ")[1]);
        List<DefaultQuery<Integer, Boolean>> sample = new ArrayList<>();
        for (String line : lines.subList(1, lines.size())) {
            List<Integer> cells = Arrays.stream(line.split(" ")).map(Integer::valueOf).toList();
            Word<Integer> word = Word.fromList(cells.subList(2, cells.size()));
            sample.add(new DefaultQuery<>(word, cells.get(0) == 1));
        }
        return () -> {
            long start = System.nanoTime();
            var learner = new BlueFringeRPNIDFA<>(Alphabets.integers(0, inputs - 1));
            learner.addSamples(sample);
            DFA<?, Integer> model = learner.computeModel();
            return new Run((System.nanoTime() - start) / 1e9, completed(model, inputs));
        };
    }

    private static boolean accepts(Machine target, Word<Integer> prefix, Word<Integer> suffix) {
        Word<Integer> last = suffix.isEmpty() ? prefix : suffix;
        if (last.isEmpty()) {
            return target.acceptsEmptyWord();
        }
        int state = suffix.isEmpty() ? 0 : walk(target, 0, prefix, prefix.length());
        state = walk(target, state, last, last.length() - 1);
        return target.output(state, last.lastSymbol()) == 1;
    }

    private static Word<Integer> outputs(
            Machine target, Word<Integer> prefix, Word<Integer> suffix) {
        int state = walk(target, 0, prefix, prefix.length());
        WordBuilder<Integer> outputs = new WordBuilder<>(suffix.length());
        for (int at = 0; at < suffix.length(); at++) {
            outputs.add(target.output(state, suffix.getSymbol(at)));
            state = target.next(state, suffix.getSymbol(at));
        }
        return outputs.toWord();
    }

    private static int walk(Machine machine, int state, Word<Integer> word, int length) {
        for (int at = 0; at < length; at++) {
            state = machine.next(state, word.getSymbol(at));
        }
        return state;
    }

    /** The differences of the least length that a breadth-first search of the product finds. */
    private static List<Word<Integer>> shortestDifferences(Machine target, Machine hypothesis) {
        record Visit(int target, int hypothesis, Word<Integer> word) {}
        Set<Long> seen = new HashSet<>();
        List<Word<Integer>> differences = new ArrayList<>();
        List<Visit> level = List.of(new Visit(0, 0, Word.epsilon()));
        while (differences.isEmpty() && !level.isEmpty()) {
            List<Visit> nextLevel = new ArrayList<>();
            for (Visit from : level) {
                for (int input = 0; input < target.inputs(); input++) {
                    int left = target.next(from.target(), input);
                    int right = hypothesis.next(from.hypothesis(), input);
                    if (target.output(from.target(), input)
                            != hypothesis.output(from.hypothesis(), input)) {
                        differences.add(from.word().append(input));
                    } else if (seen.add((long) left * hypothesis.size() + right)) {
                        nextLevel.add(new Visit(left, right, from.word().append(input)));
                    }
                }
            }
            level = nextLevel;
        }
        return differences;
    }

    /** A flat copy of a complete hypothesis. LearnLib's learners make the initial state first. */
    private static Machine flatten(Object hypothesis) {
        var machine = (AbstractCompact<?, ?, ?, ?>) hypothesis;
        int inputs = machine.numInputs();
        int[] successors = new int[machine.size() * inputs];
        int[] outputs = new int[successors.length];
        int[] accepting = new int[machine.size()];
        if (hypothesis instanceof CompactDFA<?> dfa) {
            Arrays.setAll(accepting, state -> dfa.isAccepting(state) ? 1 : 0);
        }
        for (int state = 0, slot = 0; state < machine.size(); state++) {
            for (int input = 0; input < inputs; input++, slot++) {
                if (hypothesis instanceof CompactDFA<?> dfa) {
                    successors[slot] = dfa.getSuccessor(state, input);
                    outputs[slot] = accepting[successors[slot]];
                } else {
                    var transition = ((CompactMealy<?, ?>) hypothesis).getTransition(state, input);
                    successors[slot] = transition.getSuccId();
                    outputs[slot] = (Integer) transition.getProperty();
                }
            }
        }
        boolean mealy = hypothesis instanceof CompactMealy;
        return new Machine(mealy, inputs, accepting[0] == 1, successors, outputs);
    }

    /** The reachable part of a partial DFA, with a rejecting sink for what is missing. */
    private static <S> Machine completed(DFA<S, Integer> model, int inputs) {
        CompactDFA<Integer> dfa = new CompactDFA<>(Alphabets.integers(0, inputs - 1));
        List<S> states = new ArrayList<>(List.of(model.getInitialState()));
        Map<S, Integer> ids = new HashMap<>();
        ids.put(states.get(0), dfa.addInitialState(model.isAccepting(states.get(0))));
        for (int id = 0; id < states.size(); id++) {
            for (Integer input = 0; input < inputs; input++) {
                S to = states.get(id) == null ? null : model.getSuccessor(states.get(id), input);
                if (!ids.containsKey(to)) {
                    ids.put(to, dfa.addState(to != null && model.isAccepting(to)));
                    states.add(to);
                }
                dfa.setTransition(Integer.valueOf(id), input, ids.get(to));
            }
        }
        return flatten(dfa);
    }

    /** Reads a generated workload: states in order from s0, and each state's edges in order. */
    private static Machine read(Path path) throws IOException {
        List<Boolean> accepting = new ArrayList<>();
        List<int[]> edges = new ArrayList<>();
        for (String line : Files.readAllLines(path)) {
            Matcher edge = EDGE.matcher(line);
            if (edge.matches()) {
                int output = edge.group(4) == null ? -1 : Integer.parseInt(edge.group(4));
                edges.add(new int[] {Integer.parseInt(edge.group(2)), output});
            } else if (STATE.matcher(line).matches()) {
                accepting.add(line.contains("doublecircle"));
            }
        }
        boolean mealy = edges.get(0)[1] >= 0;
        int inputs = edges.size() / accepting.size();
        int[] next = edges.stream().mapToInt(edge -> edge[0]).toArray();
        int[] output = edges.stream()
                .mapToInt(edge -> mealy ? edge[1] : accepting.get(edge[0]) ? 1 : 0).toArray();
        return new Machine(mealy, inputs, accepting.get(0), next, output);
    }

    private static void write(Machine machine, String inputPrefix, Path path) throws IOException {
        try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(path))) {
            out.println("digraph g {\n__start0 -> s0;");
            if (machine.acceptsEmptyWord()) {
                out.println("s0 [shape=doublecircle];");
            }
            for (int state = 0; state < machine.size(); state++) {
                for (int input = 0; input < machine.inputs(); input++) {
                    int to = machine.next(state, input);
                    int output = machine.output(state, input);
                    String label = inputPrefix + input + (machine.mealy() ? "/o" + output : "");
                    out.println("s" + state + " -> s" + to + " [label=\"" + label + "\"];");
                    if (!machine.mealy() && output == 1) {
                        out.println("s" + to + " [shape=doublecircle];");
                    }
                }
            }
            out.println("}");
        }
    }
}
