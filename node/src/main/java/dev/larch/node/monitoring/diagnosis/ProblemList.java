package dev.larch.node.monitoring.diagnosis;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Gathers what is affected under its cause. */
final class ProblemList {
    private final Map<String, Gathered> byCause = new TreeMap<>();

    private record Gathered(String explanation, String advice, List<Problem.Affected> affected, Set<Fix> fixes) {}

    void add(String cause, String explanation, Remedy remedy, Problem.Affected affected) {
        Gathered problem = byCause.computeIfAbsent(
                cause, _ -> new Gathered(explanation, remedy.advice(), new ArrayList<>(), new LinkedHashSet<>()));
        problem.affected.add(affected);
        if (remedy.fix() != null) {
            problem.fixes.add(remedy.fix());
        }
    }

    List<Problem> problems() {
        List<Problem> problems = new ArrayList<>();
        byCause.forEach((cause, problem) -> problems.add(new Problem(
                cause,
                problem.explanation,
                problem.advice,
                List.copyOf(problem.affected),
                List.copyOf(problem.fixes))));
        return problems;
    }
}
