package dev.larch.server.security;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.server.rest.Right;
import java.util.List;

/**
 * What an account may do. The three lists hold index patterns; admin on an index includes reading and writing it.
 *
 * @param monitor may see the cluster's health, nodes and statistics
 * @param superuser may do everything
 */
public record Rights(List<String> read, List<String> write, List<String> admin, boolean monitor, boolean superuser) {
    public Rights {
        read = List.copyOf(read);
        write = List.copyOf(write);
        admin = List.copyOf(admin);
    }

    static Rights fromJson(JsonObject json) {
        JsonFields fields = json.fields("rights");
        Rights rights = new Rights(
                fields.strings("read"),
                fields.strings("write"),
                fields.strings("admin"),
                fields.bool("monitor", false),
                fields.bool("superuser", false));
        fields.finish();
        return rights;
    }

    public JsonObject toJson() {
        return JsonObject.builder()
                .put("read", read)
                .put("write", write)
                .put("admin", admin)
                .put("monitor", monitor)
                .put("superuser", superuser)
                .build();
    }

    /** Whether the account may call an endpoint at all. Which indices it may name is checked as they are resolved. */
    boolean admitsTo(Right right) {
        return superuser
                || switch (right) {
                    case ANY -> true;
                    case READ -> !read.isEmpty() || !admin.isEmpty();
                    case WRITE -> !write.isEmpty() || !admin.isEmpty();
                    case MANAGE -> !read.isEmpty() || !write.isEmpty() || !admin.isEmpty() || monitor;
                    case MONITOR -> monitor;
                    case STATISTICS -> monitor || !read.isEmpty() || !admin.isEmpty();
                    case ADMIN -> false;
                };
    }

    boolean mayRead(String index) {
        return mayAdminister(index) || covers(read, index);
    }

    boolean mayWrite(String index) {
        return mayAdminister(index) || covers(write, index);
    }

    boolean mayAdminister(String index) {
        return superuser || covers(admin, index);
    }

    /** Indices that start with a dot hold other users' task results and the like, so {@code *} does not cover them. */
    private static boolean covers(List<String> patterns, String index) {
        return patterns.stream()
                .anyMatch(pattern ->
                        pattern.startsWith(".") == index.startsWith(".") && Wildcards.matches(pattern, index));
    }
}
