package dev.larch.server.api.cat;

import java.util.ArrayList;
import java.util.List;

/** Lines up cells, which are added row by row. A column that holds an amount is aligned to the right. */
final class TextTable {
    private final List<String> cells = new ArrayList<>();
    private final boolean padded;
    private final int[] widths;
    private final boolean[] rightAligned;

    /** With {@code padded}, the last column is filled out and followed by a space like the others. */
    TextTable(int columns, boolean padded) {
        this.padded = padded;
        widths = new int[columns];
        rightAligned = new boolean[columns];
    }

    /** Line breaks become spaces, so that no name or message can pass for a row. */
    void add(String text, boolean isAmount) {
        int column = cells.size() % widths.length;
        widths[column] = Math.max(widths[column], text.length());
        rightAligned[column] |= isAmount;
        cells.add(text.replace('\n', ' ').replace('\r', ' '));
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        for (int position = 0; position < cells.size(); position++) {
            int column = position % widths.length;
            boolean last = column == widths.length - 1;
            String cell = cells.get(position);
            int padding = widths[column] - cell.length();
            if (rightAligned[column]) {
                text.repeat(' ', padding).append(cell);
            } else {
                text.append(cell).repeat(' ', last && !padded ? 0 : padding);
            }
            text.append(last && !padded ? "" : " ").append(last ? "\n" : "");
        }
        return text.toString();
    }
}
