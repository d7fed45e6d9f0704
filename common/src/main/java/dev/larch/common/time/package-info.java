/** Date formats, date math and time zones. */
package dev.larch.common.time;
