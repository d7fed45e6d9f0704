package dev.larch.node.rollover;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.ByteSizes;
import dev.larch.common.unit.Durations;
import dev.larch.node.upkeep.ShardUpkeep;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** When an alias rolls over: as soon as one condition is met, or always if there is none. */
public record RolloverConditions(
        @Nullable Duration maxAge,
        @Nullable Long maxDocuments,
        @Nullable Long maxBytes) {
    public static RolloverConditions parse(JsonObject json) {
        JsonFields fields = json.fields("conditions");
        String age = fields.string("max_age");
        String size = fields.string("max_size");
        RolloverConditions conditions = new RolloverConditions(
                age == null ? null : Durations.parse(age, "max_age"),
                fields.longValue("max_docs"),
                size == null ? null : ByteSizes.parse(size, "max_size"));
        fields.finish();
        return conditions;
    }

    List<Outcome> evaluate(long ageMillis, ShardUpkeep.Size size) {
        List<Outcome> outcomes = new ArrayList<>();
        if (maxAge != null) {
            outcomes.add(new Outcome(
                    "max_age",
                    Durations.format(maxAge),
                    Duration.ofMillis(ageMillis).compareTo(maxAge) >= 0));
        }
        if (maxDocuments != null) {
            outcomes.add(new Outcome("max_docs", maxDocuments, size.documents() >= maxDocuments));
        }
        if (maxBytes != null) {
            outcomes.add(new Outcome("max_size", ByteSizes.format(maxBytes), size.bytes() >= maxBytes));
        }
        return outcomes;
    }

    /** One condition, with its limit as the request would write it. */
    public record Outcome(String name, Object limit, boolean met) {}
}
