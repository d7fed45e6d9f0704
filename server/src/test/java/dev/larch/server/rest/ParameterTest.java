package dev.larch.server.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.LarchException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ParameterTest {
    private static final Parameter<Integer> FROM = Parameter.integer("from", 0);
    private static final Parameter<Integer> SIZE = Parameter.integer("size", 10);
    private static final ParameterGroup<List<Integer>> PAGE =
            new ParameterGroup<>(values -> List.of(values.get(FROM), values.get(SIZE)), FROM, SIZE);
    private static final InertParameter INERT_SIZE = SIZE.inert("Everything is returned.");

    private final Routes routes = new Routes();
    private final Endpoint endpoint =
            routes.endpoint(Operation.SEARCH, Right.ANY, _ -> Reply.status(200)).get("/_list", "/{index}/_list");

    @Test
    void aGroupIsReadWithTheDefaultsOfWhatIsAbsent() {
        endpoint.takes(PAGE);

        assertThat(request("/_list?size=3").get(PAGE)).containsExactly(0, 3);
    }

    @Test
    void readingWhatIsNotDeclaredFailsThoughItIsAbsent() {
        endpoint.takes(FROM);

        assertThatIllegalStateException()
                .isThrownBy(() -> request("/_list").get(PAGE))
                .withMessage("SEARCH reads [size], which it does not declare");
    }

    @Test
    void aPlaceholderOfAnyPathCanBeReadButNotGivenInTheQuery() {
        Parameter<String> index = Parameter.text("index", "_all");

        assertThat(request("/books/_list").get(index)).isEqualTo("books");
        assertThat(request("/_list").get(index)).isEqualTo("_all");
        assertThatThrownBy(() -> endpoint.serve(request("/_list?index=books")))
                .hasMessage("request [/_list] contains unrecognized parameter: [index]");
    }

    @Test
    void anInertParameterIsAcceptedButCannotBeRead() {
        endpoint.takes(INERT_SIZE);

        assertThat(endpoint.serve(request("/_list?size=many")).status()).isEqualTo(200);
        assertThatIllegalStateException()
                .isThrownBy(() -> request("/_list?size=3").get(SIZE));
    }

    @Test
    void aHandlerCanStillRefuseAnInertParameter() {
        endpoint.takes(INERT_SIZE);

        assertThat(request("/_list?size=3").has(INERT_SIZE, 3)).isTrue();
        assertThat(request("/_list").has(INERT_SIZE, 10)).isFalse();
        assertThatThrownBy(() -> request("/_list?size=many").check(INERT_SIZE))
                .isInstanceOf(LarchException.class)
                .hasMessage("Failed to parse int parameter [size] with value [many]");
    }

    @Test
    void aParameterCannotBeBothInertAndRead() {
        endpoint.takes(FROM, INERT_SIZE);

        assertThatIllegalStateException().isThrownBy(() -> endpoint.takes(SIZE));
        assertThatIllegalStateException().isThrownBy(() -> endpoint.takes(FROM.inert("There is one page.")));
    }

    @Test
    void aNarrowedGroupNeitherAcceptsNorReadsWhatItLeftOut() {
        ParameterGroup<List<Integer>> firstPage = PAGE.only(SIZE);
        endpoint.takes(firstPage);

        assertThat(endpoint.parameters()).containsExactly("size");
        assertThat(request("/_list?size=3").get(firstPage)).containsExactly(0, 3);
        assertThatIllegalArgumentException().isThrownBy(() -> firstPage.without(FROM));
    }

    @Test
    void aPluginReadsByNameWhateverItHasDeclared() {
        Endpoint plugin = routes.endpoint("cluster:admin/tally", Right.ANY, _ -> Reply.status(200))
                .get("/_tally")
                .params("size");

        assertThat(plugin.operation()).isEqualTo(Operation.PLUGIN);
        assertThat(plugin.action()).isEqualTo("cluster:admin/tally");
        assertThat(request("/_tally?size=3").integer("size")).isEqualTo(3);
        assertThat(request("/_tally").bool("undeclared", true)).isTrue();
    }

    private Request request(String target) {
        RawRequest raw = RawRequest.of("GET", target, _ -> null, new byte[0]);
        return new Request(raw, routes.find("GET", raw.segments()), null);
    }
}
