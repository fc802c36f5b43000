// All that a page needs, whether a server or a published site answers it.

import "./article.js";
import "./controls.js";
import "./elements.js";
import "./present.js";
import "./sliders.js";
