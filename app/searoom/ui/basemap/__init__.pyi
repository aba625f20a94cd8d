from ._basemap import Basemap as Basemap
from ._frame import CATEGORIES as CATEGORIES
from ._frame import Category as Category
from ._frame import Content as Content
from ._frame import Frame as Frame
from ._render import render as render
