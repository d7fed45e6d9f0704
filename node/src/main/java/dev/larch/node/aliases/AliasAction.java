package dev.larch.node.aliases;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of a change of aliases.
 *
 * @param aliases names to add, or patterns to remove
 * @param mustExist for a removal: true fails if the alias is missing, false never fails, and null fails only if the
 *     whole request would do nothing
 */
public record AliasAction(
        Kind kind,
        List<String> indices,
        List<String> aliases,
        AliasMetadata options,
        @Nullable Boolean mustExist) {
    /** What a step does. */
    public enum Kind {
        ADD,
        REMOVE,
        REMOVE_INDEX
    }

    /** Reads the body of {@code POST /_aliases}. */
    public static List<AliasAction> parseAll(JsonObject body) {
        JsonFields fields = body.fields("aliases");
        List<AliasAction> actions = fields.list("actions").stream()
                .map(action -> parse(action.asObject("actions")))
                .toList();
        fields.finish();
        if (actions.isEmpty()) {
            throw LarchException.illegalArgument("No action specified");
        }
        return actions;
    }

    private static AliasAction parse(JsonObject json) {
        JsonFields outer = json.fields("alias_action");
        List<AliasAction> found = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            JsonObject step = outer.object(Scalars.nameOf(kind));
            if (step != null) {
                found.add(parse(kind, step.fields(Scalars.nameOf(kind))));
            }
        }
        outer.finish();
        if (found.size() != 1) {
            throw LarchException.illegalArgument(
                    found.isEmpty()
                            ? "an action needs one of [add], [remove] and [remove_index]"
                            : "Too many operations declared on operation entry");
        }
        return found.getFirst();
    }

    private static AliasAction parse(Kind kind, JsonFields fields) {
        AliasAction action = new AliasAction(
                kind,
                oneOrMany(fields, "index", "indices"),
                kind == Kind.REMOVE_INDEX ? List.of() : oneOrMany(fields, "alias", "aliases"),
                kind == Kind.ADD ? AliasMetadata.read(fields) : AliasMetadata.PLAIN,
                kind == Kind.REMOVE ? fields.bool("must_exist") : null);
        fields.finish();
        return action;
    }

    private static List<String> oneOrMany(JsonFields fields, String singular, String plural) {
        String one = fields.string(singular);
        List<String> many = fields.strings(plural);
        if (one != null && !many.isEmpty()) {
            throw LarchException.illegalArgument("Only one of [" + singular + "] and [" + plural + "] is supported");
        }
        List<String> names = one == null ? many : List.of(one);
        if (names.isEmpty()) {
            throw LarchException.illegalArgument("One of [" + singular + "] or [" + plural + "] is required");
        }
        if (names.contains("")) {
            throw LarchException.illegalArgument("[" + singular + "] can't be empty string");
        }
        return names;
    }
}
