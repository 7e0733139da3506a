//! Tells a learning run step by step, as text or as a web page.
