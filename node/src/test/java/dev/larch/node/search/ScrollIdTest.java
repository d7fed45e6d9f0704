package dev.larch.node.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.LarchException;
import dev.larch.node.search.ScrollId.Part;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScrollIdTest {
    private static final List<Part> PARTS = List.of(new Part("n-1", "a_1"), new Part("n-2", "b"), new Part("n-1", "c"));

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anIdKeepsItsPartsInOrderAndFitsInAPath(boolean scan) {
        for (int count = 0; count <= PARTS.size(); count++) {
            ScrollId id = new ScrollId(scan, PARTS.subList(0, count));
            assertThat(id.encode()).matches("[\\w-]+");
            assertThat(ScrollId.decode(id.encode())).isEqualTo(id);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "sorted node", "other node id", "sorted node id ", "SCAN"})
    void anIdThatNoSearchMadeIsRefused(String text) {
        String encoded = Base64.getUrlEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
        assertThatThrownBy(() -> ScrollId.decode(encoded)).hasMessageContaining("Cannot parse scroll id");
    }

    @Test
    void anIdThatIsNotBase64IsTheClientsFault() {
        assertThatThrownBy(() -> ScrollId.decode("no id!"))
                .isInstanceOfSatisfying(
                        LarchException.class,
                        failure -> assertThat(failure.status()).isEqualTo(400));
    }

    @Test
    void eachNodeIsToldOfItsOwnParts() {
        assertThat(ScrollId.byNode(PARTS)).isEqualTo(Map.of("n-1", List.of("a_1", "c"), "n-2", List.of("b")));
    }
}
