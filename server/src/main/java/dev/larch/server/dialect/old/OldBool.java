package dev.larch.server.dialect.old;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import java.util.List;

/** The {@code bool} query as it was up to version 6. */
public final class OldBool {
    /** The keys that hold clauses. */
    public static final List<String> OCCURS = List.of("must", "should", "filter", "must_not");

    private OldBool() {}

    /** Rewrites a clause, which may mean something else in a filter. */
    public interface ClauseRewrite {
        JsonObject apply(JsonObject query, boolean filtering);
    }

    /** In a filter, one {@code should} clause had to match even beside a {@code must}. */
    public static JsonEdit rewrite(JsonEdit bool, boolean filtering, ClauseRewrite rewrite) {
        bool.drop("disable_coord");
        for (String occur : OCCURS) {
            boolean asFilter = filtering || occur.equals("filter") || occur.equals("must_not");
            bool.object(occur, clause -> rewrite.apply(clause, asFilter));
        }
        Json should = bool.get("should");
        boolean hasShould =
                should != null && !should.isNull() && !should.asList().isEmpty();
        return filtering && hasShould ? bool.putIfAbsent("minimum_should_match", 1) : bool;
    }
}
