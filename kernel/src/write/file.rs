//! A complete, schema-valid IFC file, built one instance at a time.

use std::fmt::{self, Display, Write};

use crate::file::Schema;
use crate::file::spf::write::{List, Optional, Real, exchange_file};
use crate::ifc::{DEFAULT_PRECISION, PREFIXES, Units};

/// Units that are no SI unit, by the names that the standard gives them.
const NAMED_UNITS: [(&str, f64); 5] = [
    ("foot", 0.3048),
    ("inch", 0.0254),
    ("US survey foot", 0.304_800_609_601_219_2),
    ("degree", 0.017_453_292_519_943_295),
    ("gon", 0.015_707_963_267_948_967),
];

/// An instance number, which displays as a reference.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Id(pub u64);

impl Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// A file that starts with a project, its units, and a precision of 1e-5 m.
#[derive(Debug, Clone)]
pub struct FileBuilder {
    /// The release that the file declares.
    pub schema: Schema,
    /// The units that it assigns.
    pub units: Units,
    data: String,
    count: u64,
    history: Option<Id>,
    world: Id,
    context: Id,
    axis_context: Id,
    project: Id,
}

impl FileBuilder {
    /// A file that holds only the project.
    pub fn new(schema: Schema, units: Units) -> Self {
        Self::begin(schema, units, schema == Schema::Ifc2x3)
    }

    /// The same with an IfcOwnerHistory in every release, which some readers need.
    pub fn with_owner_history(schema: Schema, units: Units) -> Self {
        Self::begin(schema, units, true)
    }

    fn begin(schema: Schema, units: Units, has_history: bool) -> Self {
        let unset = Id::default();
        let mut file = Self {
            schema,
            units,
            data: String::with_capacity(4096),
            count: 0,
            history: None,
            world: unset,
            context: unset,
            axis_context: unset,
            project: unset,
        };
        file.history = has_history.then(|| file.owner_history());
        let length = file.unit("LENGTHUNIT", "METRE", units.metres);
        let angle = file.unit("PLANEANGLEUNIT", "RADIAN", units.radians);
        let assignment = file.add(format_args!("IFCUNITASSIGNMENT(({length},{angle}))"));
        let origin = file.point(&[0.0; 3]);
        let world = file.add(format_args!("IFCAXIS2PLACEMENT3D({origin},$,$)"));
        let precision = Real(DEFAULT_PRECISION * (1.0 / units.metres));
        let model = file.add(format_args!(
            "IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,{precision},{world},$)"
        ));
        file.axis_context = file.add(format_args!(
            "IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Axis','Model',*,*,*,*,{model},$,.MODEL_VIEW.,$)"
        ));
        file.project = file.rooted(
            "IFCPROJECT",
            format_args!("'Project',$,$,$,$,({model}),{assignment}"),
        );
        (file.world, file.context) = (world, model);
        file
    }

    /// The IfcGeometricRepresentationContext.
    pub fn context(&self) -> Id {
        self.context
    }

    /// Adds `NAME(attributes)`.
    pub fn add(&mut self, instance: impl Display) -> Id {
        self.count += 1;
        // Writing to a string cannot fail.
        _ = writeln!(self.data, "#{}={instance};", self.count);
        Id(self.count)
    }

    /// Adds an IfcRoot. `attributes` start at its Name.
    pub fn rooted(&mut self, entity: &str, attributes: impl Display) -> Id {
        let (global_id, history) = (self.count + 1, Optional(self.history));
        self.add(format_args!(
            "{entity}('0ifcgauge{global_id:013}',{history},{attributes})"
        ))
    }

    /// Adds an IfcCartesianPoint.
    pub fn point(&mut self, coordinates: &[f64]) -> Id {
        self.add(format_args!("IFCCARTESIANPOINT({})", reals(coordinates)))
    }

    /// Adds an IfcDirection.
    pub fn direction(&mut self, ratios: &[f64]) -> Id {
        self.add(format_args!("IFCDIRECTION({})", reals(ratios)))
    }

    /// Adds an IfcAxis2Placement2D.
    pub fn placement_2d(&mut self, location: [f64; 2], direction: [f64; 2]) -> Id {
        let (location, direction) = (self.point(&location), self.direction(&direction));
        self.add(format_args!("IFCAXIS2PLACEMENT2D({location},{direction})"))
    }

    /// The line along +x.
    pub fn unit_line(&mut self) -> Id {
        let (point, direction) = (self.point(&[0.0; 2]), self.direction(&[1.0, 0.0]));
        let vector = self.add(format_args!("IFCVECTOR({direction},1.)"));
        self.add(format_args!("IFCLINE({point},{vector})"))
    }

    fn owner_history(&mut self) -> Id {
        let person = self.add("IFCPERSON($,'ifc-gauge',$,$,$,$,$,$)");
        let organization = self.add("IFCORGANIZATION($,'ifc-gauge',$,$,$)");
        let user = self.add(format_args!(
            "IFCPERSONANDORGANIZATION({person},{organization},$)"
        ));
        let application = self.add(format_args!(
            "IFCAPPLICATION({organization},'1','ifc-gauge','ifc-gauge')"
        ));
        self.add(format_args!(
            "IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,0)"
        ))
    }

    /// Adds a unit that is `size` times the SI unit `base`.
    pub fn unit(&mut self, unit_type: &str, base: &str, size: f64) -> Id {
        let named = |names: &[(&'static str, f64)]| {
            names
                .iter()
                .find(|(_, known)| (known / size - 1.0).abs() < 1e-12)
                .map(|(name, _)| *name)
        };
        let prefix = named(&PREFIXES).map(|prefix| format!(".{prefix}."));
        let si = self.add(format_args!(
            "IFCSIUNIT(*,.{unit_type}.,{},.{base}.)",
            Optional(prefix.as_ref())
        ));
        if size == 1.0 || prefix.is_some() {
            return si;
        }
        let (exponent, measure) = if base == "METRE" {
            (1, "IFCLENGTHMEASURE")
        } else {
            (0, "IFCPLANEANGLEMEASURE")
        };
        let dimensions = self.add(format_args!(
            "IFCDIMENSIONALEXPONENTS({exponent},0,0,0,0,0,0)"
        ));
        let factor = self.add(format_args!(
            "IFCMEASUREWITHUNIT({measure}({}),{si})",
            Real(size)
        ));
        let name = named(&NAMED_UNITS).unwrap_or("unit");
        self.add(format_args!(
            "IFCCONVERSIONBASEDUNIT({dimensions},.{unit_type}.,'{name}',{factor})"
        ))
    }

    fn local_placement(&mut self) -> Id {
        let world = self.world;
        self.add(format_args!("IFCLOCALPLACEMENT($,{world})"))
    }

    /// An IfcProductDefinitionShape of curves, each with its RepresentationIdentifier and Dim.
    fn shape(&mut self, curves: &[(&str, usize, Id)]) -> Optional<Id> {
        let context = self.axis_context;
        let mut representation = |&(identifier, dimension, curve): &(&str, usize, Id)| {
            self.add(format_args!(
                "IFCSHAPEREPRESENTATION({context},'{identifier}','Curve{dimension}D',({curve}))"
            ))
        };
        let representations: Vec<Id> = curves.iter().map(&mut representation).collect();
        Optional((!curves.is_empty()).then(|| {
            self.add(format_args!(
                "IFCPRODUCTDEFINITIONSHAPE($,$,{})",
                List(&representations)
            ))
        }))
    }

    fn put_on_site(&mut self, product: Id) -> Id {
        let (project, placement) = (self.project, self.local_placement());
        let site = self.rooted(
            "IFCSITE",
            format_args!("'Site',$,$,{placement},$,$,.ELEMENT.,$,$,$,$,$"),
        );
        self.rooted("IFCRELAGGREGATES", format_args!("$,$,{project},({site})"));
        self.rooted(
            "IFCRELCONTAINEDINSPATIALSTRUCTURE",
            format_args!("$,$,({product}),{site}"),
        );
        product
    }

    /// Adds a product that `curve` represents.
    pub fn product(&mut self, curve: Id, dimension: usize) -> Id {
        let (placement, shape) = (
            self.local_placement(),
            self.shape(&[("Axis", dimension, curve)]),
        );
        let product = self.rooted(
            "IFCBUILDINGELEMENTPROXY",
            format_args!("'Curve',$,$,{placement},{shape},$,$"),
        );
        self.put_on_site(product)
    }

    /// Adds a product on a storey of a building, whose Body is the solid `item`.
    pub fn building_element(&mut self, item: Id, representation_type: &str) -> Id {
        let model = self.context;
        let context = self.add(format_args!(
            "IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,{model},$,.MODEL_VIEW.,$)"
        ));
        let body = self.add(format_args!(
            "IFCSHAPEREPRESENTATION({context},'Body','{representation_type}',({item}))"
        ));
        let shape = self.add(format_args!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
        let placement = self.local_placement();
        let product = self.rooted(
            "IFCBUILDINGELEMENTPROXY",
            format_args!("'Solid',$,$,{placement},{shape},$,$"),
        );
        let mut whole = self.project;
        for (entity, name, rest) in [
            ("IFCSITE", "Site", "$,$,$,$,$"),
            ("IFCBUILDING", "Building", "$,$,$"),
            ("IFCBUILDINGSTOREY", "Storey", "0."),
        ] {
            let placement = self.local_placement();
            let part = self.rooted(
                entity,
                format_args!("'{name}',$,$,{placement},$,$,.ELEMENT.,{rest}"),
            );
            self.rooted("IFCRELAGGREGATES", format_args!("$,$,{whole},({part})"));
            whole = part;
        }
        self.rooted(
            "IFCRELCONTAINEDINSPATIALSTRUCTURE",
            format_args!("$,$,({product}),{whole}"),
        );
        product
    }

    pub(super) fn legacy_alignment(&mut self, axis: Id) -> Id {
        let placement = self.local_placement();
        let alignment = self.rooted(
            "IFCALIGNMENT",
            format_args!("'Alignment',$,$,{placement},$,{axis},$"),
        );
        self.put_on_site(alignment)
    }

    /// Adds an IFC 4.3 alignment that `curves` represent, as in `shape`.
    pub fn alignment(&mut self, curves: &[(&str, usize, Id)]) -> Id {
        let (project, placement, shape) =
            (self.project, self.local_placement(), self.shape(curves));
        let alignment = self.rooted(
            "IFCALIGNMENT",
            format_args!("'Alignment',$,$,{placement},{shape},$"),
        );
        self.rooted(
            "IFCRELAGGREGATES",
            format_args!("$,$,{project},({alignment})"),
        );
        alignment
    }

    /// Nests a marker at `point` in an alignment, since buildingSMART's rule ALB010 asks for a
    /// referent. A layout has no curve to place it on.
    pub(super) fn referent(&mut self, alignment: Id, [x, y]: [f64; 2]) {
        let location = self.point(&[x, y, 0.0]);
        let axes = self.add(format_args!("IFCAXIS2PLACEMENT3D({location},$,$)"));
        let placement = self.add(format_args!("IFCLOCALPLACEMENT($,{axes})"));
        let referent = self.rooted(
            "IFCREFERENT",
            format_args!("'Start',$,$,{placement},$,.REFERENCEMARKER."),
        );
        self.rooted("IFCRELNESTS", format_args!("$,$,{alignment},({referent})"));
    }

    /// The file so far. It holds no date, so the same content gives the same bytes.
    pub fn text(&self) -> String {
        let header = [
            "FILE_DESCRIPTION(('ViewDefinition [NotAssigned]'),'2;1')".to_owned(),
            "FILE_NAME('','2000-01-01T00:00:00',(''),(''),'ifc-gauge','ifc-gauge','')".to_owned(),
            format!("FILE_SCHEMA(('{}'))", self.schema.name()),
        ];
        exchange_file(&header, &self.data)
    }
}

pub(super) fn reals(numbers: &[f64]) -> impl Display + use<> {
    let reals: Vec<Real> = numbers.iter().copied().map(Real).collect();
    fmt::from_fn(move |f| List(&reals).fmt(f))
}
