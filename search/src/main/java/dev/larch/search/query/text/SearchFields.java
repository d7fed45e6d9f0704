package dev.larch.search.query.text;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The fields that a text query searches: names or patterns, each with a boost, as in {@code title^2}. */
public record SearchFields(Map<String, Float> patterns) {

    static SearchFields parse(List<String> entries) {
        Map<String, Float> patterns = new LinkedHashMap<>();
        for (String entry : entries) {
            int caret = entry.indexOf('^');
            float boost = caret < 0 ? 1 : Float.parseFloat(entry.substring(caret + 1));
            if (!(boost >= 0) || Float.isInfinite(boost)) {
                throw LarchException.illegalArgument("negative [boost] are not allowed in [" + entry + "]");
            }
            patterns.put(caret < 0 ? entry : entry.substring(0, caret), boost);
        }
        return new SearchFields(patterns);
    }

    static SearchFields of(String pattern) {
        return new SearchFields(Map.of(pattern, 1f));
    }

    /** The default fields of an index: those of its setting, else {@code _all} if it has that, else every field. */
    public static SearchFields defaults(QueryContext context) {
        Settings settings = context.schema().settings();
        if (!QuerySettings.DEFAULT_FIELD.isSet(settings) && context.mapping().field(MetaFields.ALL) != null) {
            return of(MetaFields.ALL);
        }
        return parse(QuerySettings.DEFAULT_FIELD.get(settings));
    }

    SearchFields orDefaults(QueryContext context) {
        return patterns.isEmpty() ? defaults(context) : this;
    }

    /** Searching every field is lenient unless the query says otherwise, since few texts suit every type. */
    public boolean isEveryField() {
        return patterns.containsKey("*");
    }

    /** The mapped fields; where {@code suffix} names a sub-field, that stands in for its parent. */
    List<Target> resolve(QueryContext context, @Nullable String suffix) {
        Map<String, Target> targets = new LinkedHashMap<>();
        patterns.forEach((pattern, boost) -> {
            boolean expanded = Wildcards.isPattern(pattern);
            Map<String, FieldType> found = new LinkedHashMap<>();
            for (String name : expanded ? context.mapping().fieldsMatching(pattern) : Set.of(pattern)) {
                FieldType field = suffix == null ? null : context.mapping().field(name + suffix);
                field = field == null ? context.field(name) : field;
                if (field != null && (!expanded || takesText(field))) {
                    found.put(field.name(), field);
                }
            }
            found.forEach((name, field) -> targets.merge(
                    name, new Target(field, boost), (first, _) -> new Target(field, first.boost() * boost)));
        });
        if (targets.size() > context.maxClauses()) {
            throw LarchException.illegalArgument("field expansion matches too many fields, limit: "
                    + context.maxClauses() + ", got: " + targets.size());
        }
        return List.copyOf(targets.values());
    }

    private static boolean takesText(FieldType field) {
        return field.takesTextQueries() && !MetaFields.isMeta(field.name());
    }

    /** A mapped field and its boost. */
    record Target(FieldType field, float boost) {}
}
