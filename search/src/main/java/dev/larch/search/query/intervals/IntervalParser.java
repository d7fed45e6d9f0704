package dev.larch.search.query.intervals;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.Fuzziness;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Parses the rules of the {@code intervals} query. */
final class IntervalParser {
    private IntervalParser() {}

    static IntervalRule rule(JsonObject json) {
        if (json.size() != 1) {
            throw LarchException.parsing(
                    json.isEmpty()
                            ? "Missing intervals from interval query definition"
                            : "Only one interval rule can be specified, found " + json.keys());
        }
        String type = json.keys().iterator().next();
        JsonFields fields = json.object(type).fields(type);
        IntervalRule rule = switch (type) {
            case "match" -> filtered(inField(words(fields), fields), fields);
            case "prefix" ->
                inField(new IntervalRule.Starting(fields.requiredString("prefix"), fields.string("analyzer")), fields);
            case "wildcard" ->
                inField(new IntervalRule.Matching(fields.requiredString("pattern"), fields.string("analyzer")), fields);
            case "fuzzy" -> inField(similar(fields), fields);
            case "all_of" ->
                filtered(
                        new IntervalRule.AllOf(
                                rules(fields), fields.integer("max_gaps", -1), fields.bool("ordered", false)),
                        fields);
            case "any_of" -> filtered(new IntervalRule.AnyOf(rules(fields)), fields);
            default ->
                throw LarchException.parsing("Unknown interval type [" + type
                        + "], expecting one of [match, any_of, all_of, prefix, wildcard, fuzzy]");
        };
        fields.finish();
        return rule;
    }

    private static IntervalRule words(JsonFields fields) {
        return new IntervalRule.Words(
                fields.requiredString("query"),
                fields.string("analyzer"),
                Math.max(-1, fields.integer("max_gaps", -1)),
                fields.bool("ordered", false));
    }

    private static IntervalRule similar(JsonFields fields) {
        return new IntervalRule.Similar(
                fields.requiredString("term"),
                fields.string("analyzer"),
                Objects.requireNonNullElse(Fuzziness.read(fields), Fuzziness.AUTO),
                fields.integer("prefix_length", 0),
                fields.bool("transpositions", true));
    }

    private static List<IntervalRule> rules(JsonFields fields) {
        List<IntervalRule> rules = fields.list("intervals").stream()
                .map(element -> rule(element.asObject("intervals")))
                .toList();
        if (rules.isEmpty()) {
            throw LarchException.parsing("[" + fields.owner() + "] requires at least one rule in [intervals]");
        }
        return rules;
    }

    private static IntervalRule inField(IntervalRule rule, JsonFields fields) {
        String other = fields.string("use_field");
        return other == null ? rule : new IntervalRule.InField(rule, other);
    }

    private static IntervalRule filtered(IntervalRule rule, JsonFields fields) {
        JsonObject filter = fields.object("filter");
        if (filter == null) {
            return rule;
        }
        if (filter.size() != 1) {
            throw LarchException.parsing("the [filter] of an interval needs exactly one entry, found " + filter.keys());
        }
        Map.Entry<String, Json> entry = filter.members().entrySet().iterator().next();
        if (entry.getKey().equals("script")) {
            return new IntervalRule.Scripted(rule, ScriptSource.parse(entry.getValue()));
        }
        return new IntervalRule.Related(
                rule,
                Scalars.parseChoice(IntervalRule.Position.class, entry.getKey(), "filter"),
                rule(entry.getValue().asObject(entry.getKey())));
    }
}
