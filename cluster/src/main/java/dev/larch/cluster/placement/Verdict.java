package dev.larch.cluster.placement;

import dev.larch.common.json.JsonObject;
import java.util.Comparator;
import java.util.List;

/** What one rule says about one copy on one node, and why. */
record Verdict(String rule, Answer answer, String reason) {
    /** From best to worst. */
    enum Answer {
        YES,
        /** Not now, but as soon as other recoveries have finished. */
        THROTTLE,
        NO
    }

    static Answer worst(List<Verdict> verdicts) {
        return verdicts.stream()
                .map(Verdict::answer)
                .max(Comparator.naturalOrder())
                .orElse(Answer.YES);
    }

    JsonObject toJson() {
        return JsonObject.builder()
                .put("decider", rule)
                .put("decision", answer.name())
                .put("explanation", reason)
                .build();
    }
}
