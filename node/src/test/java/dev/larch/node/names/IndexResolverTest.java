package dev.larch.node.names;

import static dev.larch.node.fixtures.States.index;
import static dev.larch.node.fixtures.States.json;
import static dev.larch.node.fixtures.States.stateOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonFields;
import dev.larch.common.text.Scalars;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.access.IndexGuard;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndexResolverTest {
    private static final long NOW = Instant.parse("2024-03-22T12:00:00Z").toEpochMilli();
    private static final ClusterState STATE = stateOf(
            index(
                    "logs-1",
                    "{}",
                    "{'logs':{}, 'errors':{'filter':{'term':{'level':'error'}}, 'routing':'b'}, 'both':{}}"),
            index("logs-2", "{}", "{'logs':{'is_write_index':true}, 'both':{}}"),
            index("logs-old").withClosed(true),
            index(
                    "day-2024.03.22",
                    "{}",
                    "{'mine':{'filter':{'term':{'user':'me'}}, 'search_routing':'b,a'},"
                            + " 'yours':{'filter':{'term':{'user':'you'}}, 'search_routing':'c'}, 'veiled':{'is_hidden':true}}"),
            index("secret", "{'index.hidden':true}", "{}"),
            index(".dotted", "{'index.hidden':true}", "{}"));
    private static final IndexGuard NOT_LOGS_2 =
            new IndexGuard((_, name, _) -> !name.matches("logs-2|free"), _ -> false);

    private static IndexResolver resolver(IndexGuard guard, IndexAccess access) {
        return new IndexResolver(STATE, new NameTable(STATE), guard, access, NOW);
    }

    private static IndexSelection selection(String expressions, String parameters) {
        JsonFields given = json(parameters).fields("parameters");
        return new IndexSelection(Scalars.splitCommas(expressions), IndexOptions.STRICT_OPEN.with(given::string));
    }

    private static List<ResolvedIndex> resolve(String expressions, String parameters) {
        return resolver(IndexGuard.OPEN, IndexAccess.READ).resolve(selection(expressions, parameters));
    }

    private static List<String> names(List<ResolvedIndex> resolved) {
        return resolved.stream().map(ResolvedIndex::name).toList();
    }

    private static <T> T asUser(Supplier<T> work) {
        return new RequestScope(new Caller(null, null, "user")).call(work);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            _all                 | {}                               | day-2024.03.22,logs-1,logs-2
            logs-2,logs-1,logs-2 | {}                               | logs-2,logs-1
            logs                 | {}                               | logs-1,logs-2
            err*                 | {}                               | logs-1
            logs-*,-logs-1       | {}                               | logs-2
            logs-*,-err*         | {}                               | logs-2
            logs-*,-errors       | {}                               | logs-1,logs-2
            err*,-errors         | {}                               | ""
            logs-*,-*1,logs-1    | {}                               | logs-2,logs-1
            <day-{now/d}>        | {}                               | day-2024.03.22
            *,-<day-{now/d}>     | {}                               | logs-1,logs-2
            sec*                 | {}                               | ""
            secret               | {}                               | secret
            sec*                 | {'expand_wildcards':'open,hidden'} | secret
            .dot*                | {}                               | .dotted
            veil*                | {}                               | ""
            veiled               | {}                               | day-2024.03.22
            none,logs-old,logs-1 | {'ignore_unavailable':'true'}    | logs-1
            """)
    void reachesIndicesInOrder(String expressions, String parameters, String expected) {
        assertThat(names(resolve(expressions, parameters))).isEqualTo(Scalars.splitCommas(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            none           | {}                           | no such index [none]
            logs-1,-logs-1 | {}                           | no such index [-logs-1]
            logs-1,none*   | {'allow_no_indices':'false'} | no such index [none*]
            logs-*,-*      | {'allow_no_indices':'false'} | no such index [logs-*,-*]
            logs-old       | {}                           | closed
            *              | {'expand_wildcards':'closed'} | closed
            _logs          | {}                           | must not start with '_'
            """)
    void refuses(String expressions, String parameters, String reason) {
        assertThatThrownBy(() -> resolve(expressions, parameters)).hasMessageContaining(reason);
    }

    @Test
    void theWidestWayToAnIndexDecidesWhatIsSeen() {
        ResolvedIndex filtered = resolve("mine,yours", "{}").getFirst();
        assertThat(filtered.filters()).containsExactly(json("{'term':{'user':'me'}}"), json("{'term':{'user':'you'}}"));
        assertThat(filtered.aliasRouting()).containsExactly("a", "b", "c");
        assertThat(filtered.routing(List.of("c", "d"))).containsExactly("c");

        for (String wider : List.of("mine,veiled", "mine,day-*")) {
            assertThat(resolve(wider, "{}").getFirst().filters()).isEmpty();
            assertThat(resolve(wider, "{}").getFirst().aliasRouting()).isEmpty();
        }
    }

    @Test
    void excludingTheWiderAliasLeavesTheFilter() {
        assertThat(resolve("err*,both,-both", "{}"))
                .singleElement()
                .satisfies(index -> assertThat(index.filters()).hasSize(1));
    }

    @Test
    void anOperationOnConcreteIndicesTakesNoAlias() {
        IndexResolver resolver = resolver(IndexGuard.OPEN, IndexAccess.DELETE);
        IndexOptions concrete = IndexOptions.STRICT_OPEN.withoutAliases();

        assertThat(resolver.resolve(new IndexSelection(List.of("err*"), concrete)))
                .isEmpty();
        assertThatThrownBy(() -> resolver.resolve(new IndexSelection(List.of("errors"), concrete)))
                .hasMessageContaining("matches an alias");
    }

    @Test
    void oneDocumentIsWrittenToTheWriteIndexAndReadFromTheOnlyIndex() {
        IndexResolver writer = resolver(IndexGuard.OPEN, IndexAccess.WRITE);
        IndexResolver reader = resolver(IndexGuard.OPEN, IndexAccess.READ);

        assertThat(writer.target("logs").metadata().name()).isEqualTo("logs-2");
        assertThat(writer.target("free")).isNull();
        assertThat(reader.target("errors").routing(null)).isEqualTo("b");
        assertThat(reader.target("logs-1").routing(null)).isNull();
        assertThatThrownBy(() -> reader.target("errors").routing("z")).hasMessageContaining("has index routing");
        assertThatThrownBy(() -> reader.target("logs")).hasMessageContaining("more than one index");
        assertThatThrownBy(() -> writer.target("both")).hasMessageContaining("no write index");
        assertThatThrownBy(() -> writer.target("logs-old")).hasMessage("closed");
    }

    @Test
    void onlyWriteIndicesAreTakenFromAnAliasWhenAsked() {
        IndexResolver resolver = resolver(IndexGuard.OPEN, IndexAccess.METADATA_WRITE);

        assertThat(names(resolver.resolveWriteIndices(IndexSelection.of("logs"))))
                .containsExactly("logs-2");
        assertThat(names(resolver.resolveWriteIndices(IndexSelection.of("logs", "logs-1"))))
                .containsExactly("logs-1", "logs-2");
    }

    @Test
    void wildcardsPassOverWhatTheUserMayNotSeeAndNamesAreRefused() {
        IndexResolver resolver = resolver(NOT_LOGS_2, IndexAccess.READ);

        assertThat(names(asUser(() -> resolver.resolve(IndexSelection.of("logs*")))))
                .containsExactly("logs-1");
        assertThat(names(RequestScope.ofNode().call(() -> resolver.resolve(IndexSelection.of("logs*")))))
                .containsExactly("logs-1", "logs-2");
        for (String name : List.of("logs-2", "logs", "free")) {
            assertThatThrownBy(() -> asUser(() -> resolver.resolve(IndexSelection.of(name))))
                    .hasMessageContaining("[" + name + "] is unauthorized");
        }
    }

    @Test
    void namesAreListedWithoutFollowingAliases() {
        assertThat(resolver(IndexGuard.OPEN, IndexAccess.READ).names(IndexSelection.of("logs*", "-logs-1", "secret")))
                .extracting(named -> named.getClass().getSimpleName() + " " + named.name())
                .containsExactly("Alias logs", "Index logs-2", "Index secret");
    }

    @Test
    void aSelectionPicksAmongOtherNamesToo() {
        Set<String> stored = Set.of("a1", "a2", "b");

        assertThat(IndexSelection.of("-a*").among(stored)).containsExactly("b");
        assertThat(IndexSelection.of("b", "a*", "-a1").among(stored)).containsExactly("a2", "b");
        assertThatThrownBy(() -> IndexSelection.of("c").among(stored)).hasMessage("no such index [c]");
    }
}
